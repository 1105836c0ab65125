<script setup>
useHead({ title: "Own", link: [{ rel: "canonical", href: "https://www.example.com/own" }] });
</script>

<template><h1>Own</h1></template>
