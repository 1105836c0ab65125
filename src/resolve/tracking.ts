/**
 * What `tracking` leaves out: vendors' own names and session ids.
 * Generic names (`ref`, `source`, `sid`) do not belong here, as sites select content by them.
 */
import { type NameList, nameList } from "./name-list.ts";

const NAMES = `utm_* gclid gclsrc gbraid wbraid dclid srsltid gad_source gad_campaignid _ga _gl fbclid igshid
msclkid twclid ttclid yclid ysclid li_fat_id rdt_cid epik mc_cid mc_eid mkt_tok _hsenc _hsmi __hssc __hstc
__hsfp hsCtaTracking hsa_* mtm_* pk_campaign pk_source pk_medium itm_source itm_medium itm_campaign _openstat
wickedid oly_anon_id oly_enc_id vero_id vero_conv rb_clickid ml_subscriber ml_subscriber_hash _kx irclickid
_branch_match_id s_kwcid ef_id PHPSESSID jsessionid ASPSESSIONID* CFID CFTOKEN`;

export const TRACKERS: readonly string[] = NAMES.split(/\s/);
export const isTracker: NameList = nameList(TRACKERS);
