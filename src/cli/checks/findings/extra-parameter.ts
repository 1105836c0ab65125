import { extraParametersOf } from "../../analyse/extra-parameters.ts";
import { comparedAmong } from "../../analyse/seen.ts";
import { inlineToml } from "../../io/inline-toml.ts";
import { type Check, eachPage, type Fix } from "../check.ts";
import { codeList, IN_SETTINGS } from "../fixes/wording.ts";
import { wrongCanonicalFix } from "../fixes/wrong-canonical.ts";

export const extraParameter = {
  code: "extra-parameter",
  severity: "warning",
  summary: "The canonical adds a parameter that changes nothing",
  harm: "Search engines are asked to index a URL that the site does not use. A page cache may have stored the page as one visitor asked for it.",
  run: eachPage((page, snapshot) => {
    const { canonical } = page;
    const names = extraParametersOf(snapshot, page);
    if (!canonical || names.length === 0) return undefined;
    const exclude = (): Fix => ({
      advice: `Correct the origin's template and purge its page cache. Or let the Worker remove the parameter, with \`existing = "normalize"\` and this ${IN_SETTINGS} (keep any names that \`exclude\` has):`,
      setting: `exclude = ${inlineToml(names)}`,
    });
    return {
      fact: `The canonical ${canonical} has ${codeList(names)}, which the page's URL lacks and which changes nothing.`,
      detail: `names ${canonical}`,
      fix: wrongCanonicalFix(snapshot, page, canonical, "Name the URL without it.", exclude),
    };
  }),
  retested: comparedAmong,
} as const satisfies Check;
