#!/usr/bin/env bash
# Remakes static/fonts/. Needs pyftsubset (fonttools, brotli) and Debian's fonts-inter and fonts-lmodern.
set -euo pipefail
cd "$(dirname "$0")/../static/fonts"

# Other letters fall back on the system's fonts.
text=20-7E,A0,B0-B3,B7,B9,BD,D7,E0-FC,394,3A3,3B1-3C9,2013,2014,2016,2018,2019,201C,201D,2026,2070-208B,2090-209C,2113,2190,2192,2212,221A,221D,221E,2248,2264,2265,2713,2717
for weight in Regular SemiBold; do
  pyftsubset "$(fc-list -f '%{file}\n' | grep "/Inter-$weight.otf")" --unicodes="$text" \
    --layout-features=kern,tnum --no-hinting --desubroutinize --flavor=woff2 --output-file="inter-${weight,,}.woff2"
done

maths=20,21,28-3E,5B,5D,5E,61-7E,A0,AF,B1,B7,D7,2DC,303-305,394,2016,2026,203E,2061,210E,2113,2192,2202,2207,2208,2211,2212,2217,221A,221D,221E,2223,2225,223C,2248,2260,2264,2265,22A4,22C5,22EF,2308-230B,1D434-1D467,1D53C,1D6FC-1D716
pyftsubset "$(fc-list -f '%{file}\n' | grep /latinmodern-math.otf)" --unicodes="$maths" \
  --layout-features= --no-hinting --desubroutinize --flavor=woff2 --output-file=maths.woff2
