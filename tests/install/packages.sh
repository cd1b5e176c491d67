# shellcheck shell=bash
# Installs the packages in debs/, upgrades ImageMagick under them, and removes them.
# shellcheck source=tests/install/hosts.sh
. "$(dirname "$0")/hosts.sh"
fingerprint_hosts >before
dpkg -i debs/*.deb
use_hosts installed
dpkg-deb -c debs/*cli*.deb
grep -h image/x-ssi /usr/share/mime/globs2 /usr/share/applications/mimeinfo.cache
dpkg-query -W -f '${Depends}\n' 'polyframe-*'

# ImageMagick's package is made again from its files as they were, so that this needs no network.
dng=$(dpkg-divert --list polyframe-magick | sed -n 's/^diversion of \(.*dng.la\) to .*/\1/p')
package=$(dpkg -S "$(dirname "$dng")/jpeg.so" | cut -d: -f1)
mkdir -p again/DEBIAN
dpkg -s "$package" | grep -v '^Status' >again/DEBIAN/control
dpkg -L "$package" | grep ^/ | while read -r file; do
  [ -d "$file" ] || [ ! -e "$file" ] || { mkdir -p "again${file%/*}" && cp -a "$file" "again$file"; }
  [ ! -e "$file.stock" ] || cp "$file.stock" "again$file"
done
dpkg-deb -Znone -b again again.deb
dpkg -i again.deb
echo "host upgraded $(identify -format '%m ' stereo.mpo raw.crw plain.jpg)"
dpkg -i debs/*magick*.deb
echo "package upgraded $(identify -format '%m ' stereo.mpo raw.crw plain.jpg)"

dpkg -r polyframe-{gdal,magick,gimp,cli,dev}
! fingerprint_hosts | diff before - || echo "restored exactly"
