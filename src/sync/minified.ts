/** Written by scripts/minify-sync.ts from in-browser.js, which is the one to read and edit. */
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the string is a program
export const SCRIPT: string =
  '{let s=document,o=location,A=s.currentScript;if(!s.body){let a="was-",L="content",i=A.dataset,n=e=>e?[...s.querySelectorAll(e)]:[],c=e=>new URL("x:x"+e).searchParams,f=n(i.rel).pop().cloneNode(),x=o.pathname,d=c(o),p,r=1,N=30,u,T,C=()=>{let e=c(o),m=r,v=f.href,S=(l,b,h)=>{u=0,n(i[l]).map(t=>{let g=t.closest("head"),y=t.getAttribute(l)==a+b,O=Object.keys(t)[0];(g||O)&&t[h]!=v&&(t[O=a]=t[h]);let w=r?f.href:t[a];!(r?g&&u++:(m||y)&&!O)==y&&t.setAttribute(l,y?b:a+b),w&&w!=t[h]&&(t[h]=w)})};r=N>0&&x==o.pathname&&[...e,...p?d:c(v)].every(l=>e.has(...l)==d.has(...l)),r?(d=e,p=0,r=!n(i.off)[0]):i.win="",n(r&&i.win).map(l=>l.href!=v&&(f.href=l.href)),S("property","og:url",L),S("rel","canonical","href"),r&&!u&&s.head?.append(f.cloneNode()),F.takeRecords()[0]&&N--,T=0},q=e=>{e.map?.(m=>m.target[a]=0),p||=e.navigationType=="push"&&!e.hashChange,T||=setTimeout(C,50)},F=new MutationObserver(q);F.observe(s,{subtree:1,childList:1,attributeFilter:["href",L,"rel"]}),self.navigation?.addEventListener?.("navigate",q)}A.remove()}';

/** As a Content-Security-Policy lists it. */
export const SCRIPT_HASH: string = "'sha256-Fw5XjKmCj5XiPe5B75xhoMlMtDL2H1RV513W/ErBl+Y='";
