find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_search_module(Gimp IMPORTED_TARGET gimpui-3.0 gimpui-2.0>=2.10.14)
pkg_check_modules(Gexiv2 IMPORTED_TARGET gexiv2>=0.14)
if(NOT Gimp_FOUND OR NOT Gexiv2_FOUND)
  polyframe_host_missing(GIMP "GIMP's SDK (libgimp-3.0-dev or libgimp2.0-dev, and libgexiv2-dev)")
endif()
string(REGEX MATCH "^[0-9]+" major "${Gimp_VERSION}")
set(POLYFRAME_GIMP_MAJOR ${major} CACHE INTERNAL "")
set(POLYFRAME_GIMP_VERSION ${Gimp_VERSION} CACHE INTERNAL "")

file(GLOB sources CONFIGURE_DEPENDS *.cpp read/*.cpp write/*.cpp stereo/*.cpp ui/*.cpp compat/*${major}.cpp)
add_executable(file-polyframe ${sources})
polyframe_configure(file-polyframe)
# The pixel work is the core's, and -O3 only makes this slow to build.
target_compile_options(file-polyframe PRIVATE $<$<CONFIG:Release>:-O2>)
polyframe_export_only(file-polyframe main)
target_include_directories(file-polyframe PRIVATE .)
target_compile_definitions(file-polyframe PRIVATE POLYFRAME_GIMP_MAJOR=${major})
target_link_libraries(file-polyframe PRIVATE Polyframe::polyframe PkgConfig::Gimp PkgConfig::Gexiv2 Threads::Threads)

# The build folder holds a GIMP profile of its own, with the plug-in in it. GIMP makes a profile's folders only
# when it makes the profile, and complains on exit about those that are missing.
set(profile "${CMAKE_CURRENT_BINARY_DIR}/profile")
foreach(folder brushes curves dynamics environ filters fonts gradients icons interpreters levels modules palettes
    patterns scripts templates themes tmp tool-presets)
  file(MAKE_DIRECTORY "${profile}/${folder}")
endforeach()
set_target_properties(file-polyframe PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${profile}/plug-ins/file-polyframe")
string(REPLACE "'" "'\\''" quoted_profile "${profile}")
polyframe_add_environment("export GIMP${major}_DIRECTORY='${quoted_profile}'")

# Each po/LANGUAGE.po becomes a catalogue beside the program. The target `pot` renews the template.
file(GLOB translations CONFIGURE_DEPENDS po/*.po)
if(translations)
  find_package(Gettext REQUIRED)
endif()
foreach(translation ${translations})
  cmake_path(GET translation STEM language)
  set(folder "file-polyframe/locale/${language}/LC_MESSAGES")
  set(catalogue "${profile}/plug-ins/${folder}/file-polyframe.mo")
  file(MAKE_DIRECTORY "${profile}/plug-ins/${folder}")
  add_custom_command(OUTPUT "${catalogue}" DEPENDS "${translation}"
    COMMAND "${GETTEXT_MSGFMT_EXECUTABLE}" --check -o "${catalogue}" "${translation}")
  target_sources(file-polyframe PRIVATE "${catalogue}")
endforeach()
add_custom_target(pot "${CMAKE_CURRENT_SOURCE_DIR}/po/extract" "${CMAKE_CURRENT_SOURCE_DIR}/po/file-polyframe.pot")

pkg_get_variable(gimp_lib_dir gimp-${major}.0 gimplibdir)
set(POLYFRAME_GIMP_INSTALL_DIR "${gimp_lib_dir}/plug-ins" CACHE PATH "The folder in which GIMP looks for plug-ins")
install(TARGETS file-polyframe DESTINATION "${POLYFRAME_GIMP_INSTALL_DIR}/file-polyframe" COMPONENT gimp)
if(translations)
  install(DIRECTORY "${profile}/plug-ins/file-polyframe/locale"
    DESTINATION "${POLYFRAME_GIMP_INSTALL_DIR}/file-polyframe" COMPONENT gimp)
endif()
install(FILES data/polyframe-gimp.desktop DESTINATION "${CMAKE_INSTALL_DATADIR}/applications" COMPONENT gimp)
install(FILES data/polyframe.xml DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages" COMPONENT gimp)
