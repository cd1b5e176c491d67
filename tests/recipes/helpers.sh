# shellcheck shell=bash disable=SC2154  # `printed` and `GIMP_MAJOR` come from recipes_test.cpp
# For the scripts in claims.txt. Expected values come from ExifTool and from ImageMagick's own coders.

# says PATTERN...: the recipe has printed each of these.
says() {
  local pattern
  for pattern; do grep -qE -- "$pattern" <<<"$printed" || return; done
}

# is WANTED COMMAND...: the command prints these words.
is() {
  [ "$("${@:2}" | xargs)" = "$1" ]
}

# tag NAME FILE: its value in each image.
tag() {
  exiftool -ee -a -n -s3 "-$1" "$2"
}

# image NUMBER FILE: writes one image of an MP file, counted from 1, as a JPEG and prints that name.
image() {
  if [ "$1" = 1 ]; then cat "$2"; else exiftool -b "-MPImage$1" "$2"; fi >"$2.$1.jpg"
  echo "$2.$1.jpg"
}

# shape FILE...: the size of each picture.
shape() {
  identify -quiet -format '%wx%h ' "$@"
}

# near PERCENT A B: the two have one size, and differ by no more than this on average.
near() {
  [ "$(shape "$2")" = "$(shape "$3")" ] &&
    is 1 convert -quiet "$2" "$3" -compose difference -composite -format "%[fx:100*mean<=$1]" info:
}

same() {
  near 0 "$1" "$2"
}

# peaks_between LOW HIGH FILE: the largest value of any band is over LOW and not over HIGH.
peaks_between() {
  gdalinfo -mm "$3" | awk -F, -v low="$1" -v high="$2" '/Computed Min/ && $2 > peak { peak = $2 }
    END { exit !(peak > low && peak <= high) }'
}

# GIMP has no display here, reports on standard error, and ends with 0 even if a script fails.
quiet_gimp() {
  local messages
  messages=$(command "$1" --new-instance --no-interface --no-data --no-fonts --console-messages "${@:2}" 2>&1) || return
  if grep -iE 'batch command experienced|execution error|Opening .* failed' <<<"$messages" >&2; then return 1; fi
  echo "$messages"
}

gimp-console() {
  quiet_gimp gimp-console "$@"
}

# Without a script, it tells the layers of the image that it has opened, and quits.
gimp() {
  local batch=(--batch-interpreter=plug-in-script-fu-eval -b)
  if [[ " $* " == *" -b "* ]]; then
    quiet_gimp gimp "$@"
  elif [ "$GIMP_MAJOR" = 2 ]; then
    gimp-console "$@" "${batch[@]}" '(gimp-message (string-append "layers: " (number->string
      (car (gimp-image-get-layers (vector-ref (cadr (gimp-image-list)) 0))))))' -b '(gimp-quit 0)'
  else
    gimp-console "$@" --quit "${batch[@]}" '(gimp-message (string-append "layers: " (number->string
      (vector-length (car (gimp-image-get-layers (vector-ref (car (gimp-get-images)) 0)))))))'
  fi
}
