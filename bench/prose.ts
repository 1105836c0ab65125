import { hashText, mix } from "../src/cli/page/hash.ts";

const SYLLABLES = ["ka", "lo", "mi", "ne", "ru", "ta", "vo", "si", "pe", "da", "gu", "fa"];

/** Made-up text: always the same for one topic, and drawn from a vocabulary that all topics share. */
export function prose(topic: string, words: number): string {
  const seed = hashText(topic);
  const word = (index: number): string =>
    [1, 2, 3].map((part) => SYLLABLES[(mix(mix(seed, index), part) >>> 8) % 12]).join("");
  return Array.from({ length: words }, (_, index) => word(index)).join(" ");
}
