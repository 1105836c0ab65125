<script>
  import { onMount } from "svelte";
  import { goto } from "$app/navigation";
  let { children } = $props();
  let n = $state(0);
  onMount(() => { window.ready = true; window.swap = (u) => goto(u, { shallow: true, replace: true }); });
</script>
<nav><a href="/">home</a> <a href="/own">own</a> <a href="/none">none</a> <a href="/p/7">7</a> <a href="/p/8">8</a> <a href="/products/7">p7</a> <a href="/products/8">p8</a> <a href="/pre">pre</a> <a href="/twice">twice</a> <a href="/steer">steer</a> <a href="/onload">onload</a> <a href="/own?ref=nav">ref</a> <a href="/none?ref=foot">ref2</a></nav>
<button id="count" onclick={() => n++}>{n}</button>
<main>{@render children()}</main>
