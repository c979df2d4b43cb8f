# shellcheck shell=sh
# The inputs that the tables share. Each function prints one.

rows() { printf '%s\n' "$@"; }

line() { rows x,y 0,0 10,0; }
square() { rows x,y 0,0 10,0 10,10 0,10 0,0; }
circle() { rows x,y,bulge 10,0,1 -10,0,1 10,0,; }
hump() { rows x,y,ix,iy,ox,oy 0,0,,,3,3 10,0,-3,3,,; }
# Two squares, with the second at x = $1.
pair() { square | xform --translate "$1",0 | sed 's/^1,/2,/' | { square | xform; tail -n +2; }; }
# Sections at z = 0 and z = 2, each with the points given.
prism() {
  echo path,x,y,z
  for z in 0 2; do
    for point in "$@" "$1"; do echo "$z,$point,$z"; done
  done
}
block() { prism -5,-5 5,-5 5,5 -5,5; }
# A block with a slot, which hides a part of it from the z axis but not from 8,0.
hook() { prism -2,-2 9,-2 9,9 7,9 7,2 -2,2; }
# Posts sections such as those for a hot wire. Later options win.
wire() { post-gcode --hot-wire --towers -1,3 --feed 90 --spindle 500 "$@"; }
mesh() { block | curve-export --to stl; }
# The path of a ball round the z axis.
carving() { rows x,y,z,bulge,ball 10,0,0,1,1 -10,0,1,1,1 10,0,2,,1; }
# Writes the sections p.csv, which are not symmetric, and their program a.nc, posted with any options.
wedge() {
  prism -5,-4 6,-4 -5,9 > p.csv
  carve --ball 2 --pitch 2 --tol 0.005 p.csv 2> /dev/null | post-gcode --rotary --feed 900 --spindle 900 "$@" > a.nc
}
foil() { rows 1,0 0.6,0.04 0.3,0.05 0.1,0.03 0,0 0.1,-0.03 0.3,-0.05 0.6,-0.04 1,0 | tr , ' '; }
# A drawing in millimetres, with a path for each argument.
svg() {
  echo '<svg xmlns="http://www.w3.org/2000/svg" width="99mm" height="99mm" viewBox="0 0 99 99">'
  printf '<path d="%s"/>\n' "$@"
  echo '</svg>'
}
dxf_without_unit() { rows 0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 5 21 5 0 ENDSEC 0 EOF; }
# Reads tones.wav, which has eight tones of 0.25 s from 400 to 1100 Hz. Later options win.
tones() {
  curve-import --probes 4 --seconds 0.25 --spacing 5 --calibrate 400,20,2000,100 "$@" tones.wav
}
# Points of an ellipse, some of them far closer together than their noise.
noisy_ellipse() {
  awk -v state="$1" '
    function random() { state = state * 16807 % 2147483647; return state / 2147483647 }
    BEGIN {
      for (i = 0; i < 100; i++) {
        angle -= log(random()) / 30
        printf "%.6f,%.6f\n", 40 * cos(angle) + 0.02 * random(), 20 * sin(angle) + 0.02 * random()
      }
    }'
}

# The value that follows some words in the row's message.
advised() { sed -n "s/.*$1 \([-0-9.,e]*\).*/\1/p" message; }

# 200 points along the x axis, with noise of 0.01. The one at x = 50 is out by $1.
noisy_line() {
  awk -v stray="$1" '
    function random() { state = state * 16807 % 2147483647; return state / 2147483647 - 0.5 }
    BEGIN {
      state = 7
      for (i = 0; i < 200; i++) printf "%g,%.4f\n", i / 2, i == 100 ? stray : 0.035 * random()
    }'
}

# Two curved sides that would meet at 0,0, where no point is.
blunt_lens() {
  noisy_line 0 | head -n 24 |
    awk -F, '{ y = NR - 12.5; print (y < 0 ? -y : y) + y * y / 20 + $2 "," y }'
}

# Points of a circle, in no order.
shuffled() {
  circle | interp --count 61 | awk 'NR > 2 { print NR * NR * 7919 % 1009, $0 }' | sort -n | cut -d, -f2,3
}
