# Run while installing, with `program`, `packaging`, `generated` and `bindir` set by cmake/packaging.cmake.
file(MAKE_DIRECTORY ${generated})
execute_process(COMMAND ${program} help --man COMMAND gzip -9n OUTPUT_FILE ${generated}/interlock.1.gz
                COMMAND_ERROR_IS_FATAL ANY)
execute_process(COMMAND ${program} help --completion OUTPUT_FILE ${generated}/interlock COMMAND_ERROR_IS_FATAL ANY)

# CPack installs into a folder of its own, and says here where the package will put the files.
if(CPACK_PACKAGING_INSTALL_PREFIX)
  cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY ${CPACK_PACKAGING_INSTALL_PREFIX})
else()
  cmake_path(ABSOLUTE_PATH bindir BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
endif()

function(write_unit name description command)
  configure_file(${packaging}/unit.service.in ${generated}/${name}.service @ONLY)
endfunction()
write_unit(interlock "Interlock, which decides on agents' actions" serve)
write_unit(interlock-verifier "Interlock's remote verifier" verifier)
