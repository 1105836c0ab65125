<script setup>
useHead({ title: "None" });
</script>

<template><h1>None</h1></template>
