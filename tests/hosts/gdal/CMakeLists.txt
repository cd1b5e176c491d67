# The tests run GDAL's programs, and its library where they need the API or many cases.
find_package(GDAL CONFIG REQUIRED)
find_package(Threads REQUIRED)
polyframe_add_tests(gdal GDAL::GDAL Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(gdal_tests gdal_Polyframe)
set_target_properties(gdal_tests PROPERTIES ENABLE_EXPORTS ON) # host.cpp counts the driver's threads.
