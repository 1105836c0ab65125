export const dynamic = "force-dynamic";
export async function generateMetadata() {
  await new Promise((r) => setTimeout(r, 1000));
  return { title: "Slow", alternates: { canonical: "/slow" } };
}
export default function P() {
  return <h1>slow</h1>;
}
