export const dynamic = "force-dynamic";
export async function generateMetadata() {
  return { title: "Quick", alternates: { canonical: "/quick" } };
}
export default function P() {
  return <h1>quick</h1>;
}
