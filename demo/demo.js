/** Shows what the Worker did: on this page, and on each example. */
const canonicalOf = (page) => page.head.querySelector("link[rel=canonical]")?.getAttribute("href") ?? "none";
const here = location.pathname + location.search;

document.getElementById("asked").textContent = here;
document.getElementById("found").textContent = canonicalOf(document);
const { headers } = await fetch(location.href, { method: "HEAD" });
document.getElementById("reason").textContent = headers.get("canonical-reason");

for (const link of document.querySelectorAll("td a")) {
  if (link.getAttribute("href") === here) link.setAttribute("aria-current", "page");
  const html = await (await fetch(link.href)).text();
  link.parentElement.nextElementSibling.textContent = canonicalOf(
    new DOMParser().parseFromString(html, "text/html"),
  );
}
