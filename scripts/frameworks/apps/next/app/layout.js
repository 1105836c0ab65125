import Link from "next/link";
import Counter from "./counter.js";
export const metadata = { metadataBase: new URL("https://www.example.com"), title: "Shop", icons: "data:," };
const links = ["/", "/static", "/static?colour=red", "/slow", "/quick", "/none", "/noindex", "/form", "/p/7"];
export default function Layout({ children }) {
  return (
    <html lang="en">
      <body>
        <nav>
          {links.map((l) => (
            <Link key={l} href={l} prefetch={false}>
              {l}{" "}
            </Link>
          ))}
        </nav>
        <Counter />
        <main>{children}</main>
      </body>
    </html>
  );
}
