export default {
  cleanUrls: true,
  head: [["link", { rel: "icon", href: "data:," }]],
  transformPageData({ relativePath, frontmatter }) {
    if (relativePath === "none.md") return;
    const url = `https://www.example.com/${relativePath.replace(".md", "")}`;
    frontmatter.head = [["link", { rel: "canonical", href: url }]];
    if (relativePath.startsWith("p/")) frontmatter.head.push(["meta", { property: "og:url", content: url }]);
  },
};
