# What only a build for another system has to prove.
polyframe_add_tests(systems polyframe)
if(WIN32)
  add_subdirectory(windows)
endif()
