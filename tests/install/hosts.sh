# shellcheck shell=bash
# For the scripts that run in the sandbox, beside the samples.

count_gimp_layers() {
  local layers='(gimp-image-get-layers (car (gimp-file-load RUN-NONINTERACTIVE "raw.crw"'
  if [[ $(gimp --version) = *'version 2'* ]]; then
    gimp -i -d -f -b "(gimp-message (number->string (car $layers \"\"))))))" -b '(gimp-quit 0)'
  else
    gimp-console -i -d -f --batch-interpreter=plug-in-script-fu-eval --quit \
      -b "(gimp-message (number->string (vector-length (car $layers)))))))"
  fi 2>&1 | sed -n 's/.*Warning: \([0-9]\)$/\1/p'
}

# Prints what each host makes of the samples, on lines that start with $1.
use_hosts() {
  echo "$1 gdal $(gdalinfo stereo.mpo | grep -c 'SUBDATASET.*NAME')"
  echo "$1 gdal formats $(gdalinfo --formats | grep -cE '^ +(MPO|SSI|CIFF|TIFFEP|MIAF) ')"
  echo "$1 magick $(identify -format '%m ' stereo.mpo raw.crw plain.jpg)"
  echo "$1 magick formats $(identify -list format | grep -cE '^ +(MPO|SSI|CIFF|TIFFEP|MIAF)\b')"
  echo "$1 command $(polyframe convert stereo.mpo -o - | polyframe check -)"
  echo "$1 gimp $(count_gimp_layers)"
}

# GIMP 3 compiles its own Python plug-ins when root runs it.
fingerprint_hosts() {
  { find /usr/lib/*/{ImageMagick*,gdalplugins} /usr/lib/{.,*}/gimp -type f ! -name '*.pyc' -print0 2>/dev/null || true; } |
    sort -z | xargs -0 cksum
  dpkg-divert --list | sort
}
