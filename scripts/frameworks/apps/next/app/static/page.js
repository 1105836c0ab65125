export const metadata = {
  title: "Static",
  alternates: { canonical: "/static" },
  openGraph: { url: "/static" },
};
export default function P() {
  return <h1>static</h1>;
}
