<script setup>
const count = ref(0);
const router = useRouter();
onNuxtReady(() => {
  window.ready = true;
  window.swap = (url) => router.replace(url);
});
</script>

<template>
  <nav>
    <NuxtLink v-for="to in ['/own', '/none', '/p/7', '/p/8']" :key="to" :to="to">{{ to }}</NuxtLink>
  </nav>
  <button id="count" @click="count++">{{ count }}</button>
  <main><NuxtPage /></main>
</template>
