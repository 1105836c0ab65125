#!/bin/sh
# Starts $REAL_BROWSER without two processes that Chromium adds to every window: its address bar's pop-up, and a
# spare renderer. They are nearly half of what a page costs in these tests, and no page can see them.
# A second --disable-features would replace Playwright's own, so the names are added to that one.
unused=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,InitialWebUI
unused=$unused,SpareRendererForSitePerProcess

for argument; do
  shift
  case $argument in --disable-features=*) argument=$argument,$unused ;; esac
  set -- "$@" "$argument"
done
exec "$REAL_BROWSER" "$@"
