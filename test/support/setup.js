export { writeStandalone as setup } from "../../scripts/bundle.ts";
