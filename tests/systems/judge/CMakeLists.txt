# The x86-64 Linux side of the tests for other systems.
add_executable(native_judge EXCLUDE_FROM_ALL main.cpp ../views.cpp)
polyframe_configure(native_judge)
target_link_libraries(native_judge PRIVATE fixtures polyframe)
