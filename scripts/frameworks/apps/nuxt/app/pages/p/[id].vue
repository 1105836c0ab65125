<script setup>
const route = useRoute();
const url = `https://www.example.com${route.path}`;
useHead({ title: `Product ${route.params.id}`, link: [{ rel: "canonical", href: url }] });
useSeoMeta({ ogUrl: url });
</script>

<template><h1>Product {{ route.params.id }}</h1></template>
