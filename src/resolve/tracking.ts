/**
 * What `tracking` leaves out: vendors' own names and session ids.
 * Generic names (`ref`, `source`, `sid`, `cmpid`, `__s`) do not belong here, as sites select content by them.
 */
import { type NameList, nameList } from "./name-list.ts";

const VENDORS = `utm_* gclid gclsrc gbraid wbraid dclid srsltid gad_source gad_campaignid _ga _gl fbclid igshid
msclkid twclid ttclid yclid ysclid li_fat_id rdt_cid epik mc_cid mc_eid mkt_tok _hsenc _hsmi __hssc __hstc
__hsfp hsCtaTracking hsa_* mtm_* pk_campaign pk_source pk_medium itm_source itm_medium itm_campaign _openstat
wickedid oly_anon_id oly_enc_id vero_id vero_conv rb_clickid ml_subscriber ml_subscriber_hash _kx irclickid
_branch_match_id s_kwcid ef_id itm_content itm_term pk_kwd pk_keyword pk_cid pk_cpn pk_vid piwik_* matomo_*
irgwc _branch_referrer mc_tc s_cid fb_action_ids fb_action_types fb_comment_id fb_source fb_ref bsft_*
guce_referrer* guccounter wt_mc awc sscid tduid sfmc_id sfmc_activityid _bhlid vgo_ee ymclid cm_mmc* xtor
doing_wp_cron`;
const SESSION_IDS = ["PHPSESSID", "jsessionid", "ASPSESSIONID*", "CFID", "CFTOKEN"];

/** What is left of `&amp;` or `&#038;` before a name, where a link was escaped more often than it was decoded. */
const LEFT_OF_AMP = /^(?:&?(?:amp|#0?38|#x26)(?:;|%3b))+/;

function alsoBehindAmp(names: readonly string[]): NameList {
  const isListed = nameList(names);
  return (name) => isListed(name.replace(LEFT_OF_AMP, ""));
}

export const TRACKERS: readonly string[] = [...VENDORS.split(/\s/), ...SESSION_IDS];
export const isTracker: NameList = alsoBehindAmp(TRACKERS);
export const isSessionId: NameList = alsoBehindAmp(SESSION_IDS);
