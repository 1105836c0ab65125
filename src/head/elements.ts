/** What the HTML parser does with each element while it builds the head (WHATWG HTML, 13.2.6.4). */

function names(list: string): ReadonlySet<string> {
  return new Set(list.split(" "));
}

/** Their content is text. For `noscript` that holds with scripting on. */
export const RAW_TEXT = names("script style title noscript noframes textarea xmp iframe noembed plaintext");

/** They do not end the head. Repeated `html` and `head` tags are ignored. */
export const IN_HEAD = names(
  "html head base basefont bgsound link meta title noscript noframes style script template",
);

/** They do not end a `<noscript>` in the head, with scripting off. */
export const IN_NOSCRIPT = names("basefont bgsound link meta noframes style");

/** The end tags that start the body. Others are ignored. */
export const BODY_END_TAGS = names("body html br");
