/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program
export const SCRIPT: string =
  '{let i=document,o=location,f=i.currentScript;if(!i.body){let h=e=>i.querySelectorAll(e),u=e=>new URL(e).searchParams,{links:F,og:O,late:y,robots:S}=f.dataset,d=f.previousSibling.cloneNode(),c=d.getAttribute("href"),n,H=o.pathname,p=u(o),v=u(c),l=1,g=99,b,m,w=(e,a,t)=>{e.getAttribute(a)!=t&&(g--,e.setAttribute(a,t))},L=(e,a,t,A)=>{b=0;for(let r of h(e)){let s=r.getAttribute(A),q=r.closest("head");l&&q&&s!=n&&(r.e=s),w(r,a,(l?q&&b++:s==n&&!Object.keys(r)[0])?`was-${t}`:t),w(r,A,l?c:s==n&&r.e||s)}},I=()=>{let e=u(o),a=l;m=0,n=c,l=g>0&&H==o.pathname&&[...e,...v].every(t=>e.has(...t)==p.has(...t))&&!h(S)[0],l?p=e:y=null;for(let t of h(y))t.href!=n&&(c=d.href=t.href);(l||a)&&(L(O,"property","og:url","content"),L(F,"rel","canonical","href"),l&&!b&&(g--,i.head.append(d.cloneNode())))},k=e=>{e.navigationType=="push"&&!e.hashChange&&(v=p),m||=setTimeout(I,50)};new MutationObserver(k).observe(i,{subtree:1,childList:1,attributeFilter:["href","content"]}),self.navigation?.addEventListener?.("navigate",k)}f.remove()}';

/** As a Content-Security-Policy lists it. */
export const SCRIPT_HASH: string = "'sha256-9RJW+YWvdkZyHM13ElJ3g1FWChFpXJ4H3k8qht6Wmoc='";
