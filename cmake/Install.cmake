# The core as a library for other programs, and the Debian packages.
include(CMakePackageConfigHelpers)

set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/Polyframe")
install(TARGETS polyframe EXPORT Polyframe ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}" COMPONENT dev)
install(DIRECTORY common/include/ DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" COMPONENT dev)
install(EXPORT Polyframe NAMESPACE Polyframe:: FILE PolyframeTargets.cmake DESTINATION "${config_dir}" COMPONENT dev)
write_basic_package_version_file(PolyframeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/PolyframeConfig.cmake "${PROJECT_BINARY_DIR}/PolyframeConfigVersion.cmake"
  DESTINATION "${config_dir}" COMPONENT dev)

set(components dev)
if(TARGET gdal_Polyframe)
  list(APPEND components gdal)
endif()
if(TARGET magick_codec)
  list(APPEND components magick)
endif()
if(TARGET file-polyframe)
  list(APPEND components gimp)
endif()
foreach(component ${components})
  install(FILES LICENSE RENAME copyright DESTINATION "${CMAKE_INSTALL_DATADIR}/doc/polyframe-${component}"
    COMPONENT ${component})
endforeach()

set(CPACK_PACKAGE_NAME polyframe)
set(CPACK_PACKAGE_CONTACT "The Polyframe project" CACHE STRING "The Maintainer field of the Debian packages")
set(CPACK_COMPONENTS_ALL ${components})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
  OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_DEV_DESCRIPTION "The static library, its headers and its CMake package.")
set(CPACK_DEBIAN_DEV_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS
  "libjpeg-dev, libtiff-dev, libraw-dev, libexpat1-dev, libpng-dev, liblcms2-dev, pkgconf")
set(CPACK_DEBIAN_GDAL_DESCRIPTION "The GDAL drivers MPO, SSI, CIFF and TIFFEP.")
set(CPACK_DEBIAN_GDAL_PACKAGE_RECOMMENDS gdal-bin)
set(CPACK_DEBIAN_MAGICK_DESCRIPTION "The ImageMagick formats MPO, SSI, CIFF, CRW, TIFFEP and KDC.")
set(CPACK_DEBIAN_MAGICK_PACKAGE_RECOMMENDS imagemagick)
set(CPACK_DEBIAN_GIMP_DESCRIPTION "The GIMP plug-in, and the MIME types.")
if(POLYFRAME_GIMP_MAJOR EQUAL 2)
  set(CPACK_DEBIAN_GIMP_PACKAGE_DEPENDS "gimp (>= 2.10.14), gimp (<< 2.99)")
else()
  set(CPACK_DEBIAN_GIMP_PACKAGE_DEPENDS "gimp (>= 3.0), gimp (<< 3.99)")
endif()

foreach(script postinst prerm)
  configure_file(cmake/debian/${script}.in debian/${script} @ONLY)
  list(APPEND CPACK_DEBIAN_MAGICK_PACKAGE_CONTROL_EXTRA "${PROJECT_BINARY_DIR}/debian/${script}")
endforeach()

include(CPack)
