# The tests run GDAL's programs, and its library where they need the API or many cases.
find_package(GDAL CONFIG REQUIRED)
find_package(Threads REQUIRED)
polyframe_add_tests(gdal GDAL::GDAL Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(gdal_tests gdal_Polyframe)
set_target_properties(gdal_tests PROPERTIES ENABLE_EXPORTS ON) # host.cpp counts the driver's threads.

# Debian's python3-rasterio is not for a Python that comes earlier on the path.
set(POLYFRAME_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that has rasterio")
target_compile_definitions(gdal_tests PRIVATE "TEST_PYTHON=\"${POLYFRAME_TEST_PYTHON}\"")
