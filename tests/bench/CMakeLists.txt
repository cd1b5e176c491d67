find_package(benchmark REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(JPEG REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(bench ${sources} ../support/paths.cpp)
polyframe_configure(bench)
target_compile_definitions(bench PRIVATE GIMP_MAJOR=${POLYFRAME_GIMP_MAJOR}
  SOURCE_DIR="${PROJECT_SOURCE_DIR}" BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(bench PRIVATE polyframe fixtures benchmark::benchmark GDAL::GDAL JPEG::JPEG)
