import { cookies } from "next/headers";
import { redirect } from "next/navigation";

async function save(f) {
  "use server";
  (await cookies()).set("v", f.get("v"));
}
async function go() {
  "use server";
  redirect("/static");
}
export default async function P() {
  const v = (await cookies()).get("v")?.value;
  return (
    <>
      <h1>form</h1>
      <p id="v">{v}</p>
      <form action={save}>
        <input name="v" defaultValue="hello" />
        <button type="submit" id="save">
          save
        </button>
      </form>
      <form action={go}>
        <button type="submit" id="go">
          go
        </button>
      </form>
    </>
  );
}
