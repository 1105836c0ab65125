/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program
export const SCRIPT: string =
  '{let i=document,o=location,c=i.currentScript;if(!i.body){let h=e=>i.querySelectorAll(e),u=e=>new URL(e).searchParams,{late:v,robots:F,og:y}=c.dataset,d=c.previousSibling.cloneNode(),f=d.getAttribute("href"),n,O=o.pathname,p=u(o),m=u(f),l=1,b=99,g,w,L=(e,a,t)=>{e.getAttribute(a)!=t&&(b--,e.setAttribute(a,t))},A=(e,a,t)=>{g=0;for(let r of h(`[${e}$="${a}"]:not(a)`)){let s=r.getAttribute(t),q=r.closest("head");l&&q&&s!=n&&(r.e=s),L(r,e,(l?q&&g++:s==n&&!Object.keys(r)[0])?`was-${a}`:a),L(r,t,l?f:s==n&&r.e||s)}},S=()=>{let e=u(o),a=l;w=0,n=f,l=b>0&&O==o.pathname&&[...e,...m].every(t=>e.has(...t)==p.has(...t))&&!h(F)[0],l?p=e:v=null;for(let t of h(v))t.href!=n&&(f=d.href=t.href);(l||a)&&(y&&A("property",y,"content"),A("rel","canonical","href"),l&&!g&&(b--,i.head.append(d.cloneNode())))},$=e=>{e.navigationType=="push"&&!e.hashChange&&(m=p),w||=setTimeout(S,50)};new MutationObserver($).observe(i,{subtree:1,childList:1,attributeFilter:["href","content"]}),self.navigation?.addEventListener?.("navigate",$)}c.remove()}';

/** As a Content-Security-Policy lists it. */
export const SCRIPT_HASH: string = "'sha256-BZborGbzlKahkaxJi/65GpOas1HxF3VyMVMKlDvjf9E='";
