/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program
export const SCRIPT: string =
  '{let r=document,o=location,y=r.currentScript;if(!r.body){let s="was-",i=y.dataset,n=e=>e?[...r.querySelectorAll(e)]:[],h=e=>new URL(e).searchParams,f=n(i.rel).pop().cloneNode(),I=o.pathname,d=h(o),p,a=1,O=30,u,w,N=()=>{let e=h(o),g=a,v=f.href,q=(l,b,c)=>{u=0;for(let t of n(i[l])){let F=t.closest("head"),S=t.getAttribute(l)==s+b;F&&t[c]!=v&&(t[s]=t[c]);let H=a?F&&u++:(g||S)&&!Object.keys(t)[0],m=a?f.href:t[s];!H==S&&t.setAttribute(l,H?s+b:b),m&&m!=t[c]&&(t[c]=m)}};a=O>0&&I==o.pathname&&[...e,...p?d:h(v)].every(l=>e.has(...l)==d.has(...l)),a?(d=e,p=0,a=!n(i.off)[0]):i.win="";for(let l of n(a&&i.win))l.href!=v&&(f.href=l.href);q("property","og:url","content"),q("rel","canonical","href"),a&&!u&&r.head?.append(f.cloneNode()),L.takeRecords()[0]&&O--,w=0},A=e=>{e.map?.(g=>g.target[s]=0),p||=e.navigationType=="push"&&!e.hashChange,w||=setTimeout(N,50)},L=new MutationObserver(A);L.observe(r,{subtree:1,childList:1,attributeFilter:["href","content","rel"]}),self.navigation?.addEventListener?.("navigate",A)}y.remove()}';

/** As a Content-Security-Policy lists it. */
export const SCRIPT_HASH: string = "'sha256-QNUkhJ7wTpeRCSA3K1WSgLjz210j526Ue1DJu+ea4fw='";
