export default function P() {
  return <h1>none</h1>;
}
