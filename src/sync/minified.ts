/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program
export const SCRIPT: string =
  '{let r=document,i=location,y=r.currentScript;if(!r.body){let s="was-",o=y.dataset,n=e=>e?[...r.querySelectorAll(e)]:[],h=e=>new URL("x:x"+e).searchParams,f=n(o.rel).pop().cloneNode(),H=i.pathname,d=h(i),p,l=1,O=30,u,w,I=()=>{let e=h(i),g=l,v=f.href,q=(a,b,c)=>{u=0;for(let t of n(o[a])){let F=t.closest("head"),S=t.getAttribute(a)==s+b;F&&t[c]!=v&&(t[s]=t[c]);let x=l?F&&u++:(g||S)&&!Object.keys(t)[0],m=l?f.href:t[s];!x==S&&t.setAttribute(a,x?s+b:b),m&&m!=t[c]&&(t[c]=m)}};l=O>0&&H==i.pathname&&[...e,...p?d:h(v)].every(a=>e.has(...a)==d.has(...a)),l?(d=e,p=0,l=!n(o.off)[0]):o.win="",n(l&&o.win).map(a=>a.href!=v&&(f.href=a.href)),q("property","og:url","content"),q("rel","canonical","href"),l&&!u&&r.head?.append(f.cloneNode()),L.takeRecords()[0]&&O--,w=0},A=e=>{e.map?.(g=>g.target[s]=0),p||=e.navigationType=="push"&&!e.hashChange,w||=setTimeout(I,50)},L=new MutationObserver(A);L.observe(r,{subtree:1,childList:1,attributeFilter:["href","content","rel"]}),self.navigation?.addEventListener?.("navigate",A)}y.remove()}';

/** As a Content-Security-Policy lists it. */
export const SCRIPT_HASH: string = "'sha256-5Xz3yXnCf0ZXj9r/FDj5I0VPx6GFN7KTwbcwpVKlfc8='";
