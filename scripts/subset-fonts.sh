#!/usr/bin/env bash
# Remakes static/fonts/. Needs pyftsubset (fonttools, brotli) and Debian's fonts-inter and fonts-lmodern.
set -euo pipefail
cd "$(dirname "$0")/../static/fonts"

text=20-7E,A0-FF,391-3C9,2013-2026,2070-209C,2113,2190-2193,2212,221A,221D,221E,2248,2260,2264,2265,2713,2717
for weight in Regular SemiBold; do
  pyftsubset "$(fc-list -f '%{file}\n' | grep "/Inter-$weight.otf")" --unicodes="$text" \
    --layout-features=kern,tnum --no-hinting --desubroutinize --flavor=woff2 --output-file="inter-${weight,,}.woff2"
done

maths=20-7E,A0,AF,B1,B7,D7,2C6,2DC,302-305,394,3A3,2016,2026,203E,2061,210E,2113,2192,2202,2207,2208,2211,2212,2217,221A,221D,221E,2223,2225,223C,2248,2260,2264,2265,22A4,22C5,22EF,2308-230B,1D434-1D467,1D53C,1D6FC-1D71B
pyftsubset "$(fc-list -f '%{file}\n' | grep /latinmodern-math.otf)" --unicodes="$maths" \
  --layout-features= --no-hinting --desubroutinize --flavor=woff2 --output-file=maths.woff2
