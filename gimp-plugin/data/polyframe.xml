<?xml version="1.0" encoding="UTF-8"?>
<!-- Both types are kinds of JPEG, so programs that opened these files before are still offered. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/x-mpo">
    <comment>MPO image</comment>
    <acronym>MPO</acronym>
    <expanded-acronym>Multi-Picture Object</expanded-acronym>
    <sub-class-of type="image/jpeg"/>
    <glob pattern="*.mpo"/>
  </mime-type>
  <mime-type type="image/x-ssi">
    <comment>SSI image</comment>
    <acronym>SSI</acronym>
    <expanded-acronym>Stereo Still Image</expanded-acronym>
    <sub-class-of type="image/jpeg"/>
    <glob pattern="*.ssi"/>
  </mime-type>
</mime-info>
