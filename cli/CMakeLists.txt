find_package(CLI11 2.1 CONFIG QUIET)
find_package(nlohmann_json 3.9 CONFIG QUIET)
if(NOT CLI11_FOUND OR NOT nlohmann_json_FOUND)
  polyframe_host_missing(CLI "CLI11 or nlohmann-json (libcli11-dev, nlohmann-json3-dev)")
endif()
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(polyframe_cli ${sources})
polyframe_configure(polyframe_cli)
target_compile_definitions(polyframe_cli PRIVATE POLYFRAME_VERSION="${PROJECT_VERSION}")
target_compile_options(polyframe_cli PRIVATE -O1) # The time goes in the core, and these libraries are slow to optimise.
target_link_libraries(polyframe_cli PRIVATE Polyframe::polyframe CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)
set(programs "${PROJECT_BINARY_DIR}/bin")
set_target_properties(polyframe_cli PROPERTIES OUTPUT_NAME polyframe RUNTIME_OUTPUT_DIRECTORY "${programs}")
if(WIN32)
  enable_language(RC)
  target_sources(polyframe_cli PRIVATE "${PROJECT_SOURCE_DIR}/cmake/windows/program.rc")
endif()
install(TARGETS polyframe_cli RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}" COMPONENT cli)

if(NOT CMAKE_CROSSCOMPILING) # The command prints these itself. man finds the page from the PATH.
  set(page "${PROJECT_BINARY_DIR}/man/man1/polyframe.1")
  set(completion "${CMAKE_CURRENT_BINARY_DIR}/polyframe.bash")
  file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/man/man1")
  add_custom_command(TARGET polyframe_cli POST_BUILD BYPRODUCTS "${page}" "${completion}"
    COMMAND polyframe_cli --manual-page > "${page}"
    COMMAND polyframe_cli --bash-completion > "${completion}")
  install(FILES "${page}" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1" COMPONENT cli)
  install(FILES "${completion}" RENAME polyframe DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions"
    COMPONENT cli)
endif()

if(CMAKE_CROSSCOMPILING_EMULATOR) # Then the PATH gets a script that runs it.
  set(programs "${PROJECT_BINARY_DIR}/emulated")
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT "${programs}/polyframe"
    CONTENT "#!/bin/sh\nexec '${emulator}' '$<TARGET_FILE:polyframe_cli>' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endif()
string(REPLACE "'" "'\\''" programs "${programs}")
string(CONFIGURE [=[
case ":$PATH:" in
  *:'@programs@':*) ;;
  *) export PATH='@programs@':"$PATH" ;;
esac
]=] code @ONLY)
polyframe_add_environment("${code}")
