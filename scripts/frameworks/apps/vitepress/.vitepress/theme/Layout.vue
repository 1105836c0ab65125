<script setup>
import { onMounted, ref } from "vue";

const count = ref(0);
onMounted(() => {
  window.ready = true;
});
</script>

<template>
  <nav>
    <a v-for="to in ['/own', '/none', '/p/7', '/p/8']" :key="to" :href="to">{{ to }}</a>
  </nav>
  <button id="count" @click="count++">{{ count }}</button>
  <main><Content /></main>
</template>
