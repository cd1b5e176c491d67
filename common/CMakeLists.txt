find_package(JPEG REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(PNG REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(PolyframeLibRaw REQUIRED IMPORTED_TARGET GLOBAL libraw_r>=0.20)
pkg_check_modules(PolyframeLcms REQUIRED IMPORTED_TARGET GLOBAL lcms2)
find_path(POLYFRAME_XXHASH_DIR xxhash.h REQUIRED)
# Headers alone: these libraries are loaded when a file needs them.
find_path(POLYFRAME_DE265_DIR libde265/de265.h REQUIRED)
find_path(POLYFRAME_DAV1D_DIR dav1d/dav1d.h REQUIRED)
find_path(POLYFRAME_HEIF_DIR libheif/heif.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(polyframe STATIC ${sources})
add_library(Polyframe::polyframe ALIAS polyframe)
polyframe_configure(polyframe)
target_compile_options(polyframe PRIVATE -Wconversion -Wno-sign-conversion -ffunction-sections -fdata-sections)
target_include_directories(polyframe PRIVATE src
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(polyframe SYSTEM PRIVATE "${POLYFRAME_XXHASH_DIR}" "${POLYFRAME_DE265_DIR}"
  "${POLYFRAME_DAV1D_DIR}" "${POLYFRAME_HEIF_DIR}")
target_link_libraries(polyframe PRIVATE JPEG::JPEG TIFF::TIFF EXPAT::EXPAT PNG::PNG ZLIB::ZLIB
  PkgConfig::PolyframeLibRaw PkgConfig::PolyframeLcms Threads::Threads ${CMAKE_DL_LIBS})
