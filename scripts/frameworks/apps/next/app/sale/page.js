export const metadata = { title: "Sale", alternates: { canonical: "/products?utm_source=x" } };
export default function P() {
  return <h1>sale</h1>;
}
