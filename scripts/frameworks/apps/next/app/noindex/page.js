export const dynamic = "force-dynamic";
export async function generateMetadata() {
  await new Promise((r) => setTimeout(r, 300));
  return { title: "Noindex", robots: { index: false } };
}
export default function P() {
  return <h1>noindex</h1>;
}
