import { Suspense } from "react";
export const dynamic = "force-dynamic";
async function Late() {
  await new Promise((r) => setTimeout(r, 1500));
  return <p>late</p>;
}
export default async function P({ params }) {
  const { id } = await params;
  return (
    <>
      <h1>product {id}</h1>
      <Suspense fallback="wait">
        <Late />
      </Suspense>
    </>
  );
}
