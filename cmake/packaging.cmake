# `cmake --install`, and the .deb that `cpack` makes.
include(GNUInstallDirs)
set(packaging ${PROJECT_SOURCE_DIR}/packaging)

install(TARGETS interlock)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/interlock USE_SOURCE_PERMISSIONS
        PATTERN node_modules EXCLUDE PATTERN __pycache__ EXCLUDE)
file(GLOB_RECURSE avro_schemas schemas/*.avsc)
install(FILES ${avro_schemas} DESTINATION ${CMAKE_INSTALL_DATADIR}/interlock/schemas)
install(FILES ${packaging}/interlock.yaml ${packaging}/alerts.yml DESTINATION ${CMAKE_INSTALL_DATADIR}/interlock)

# These are made while installing: the binary prints two, and the units need the prefix that is chosen then.
set(generated ${CMAKE_BINARY_DIR}/generated)
install(CODE "
  set(program $<TARGET_FILE:interlock>)
  set(packaging ${packaging})
  set(generated ${generated})
  set(bindir ${CMAKE_INSTALL_BINDIR})
  include(${packaging}/generate.cmake)")
install(FILES ${generated}/interlock.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/interlock DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES ${generated}/interlock.service ${generated}/interlock-verifier.service DESTINATION lib/systemd/system)
install(CODE "file(REMOVE_RECURSE ${generated})") # after sudo, it would be left for root alone to write

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Interlock project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "decides whether the actions that AI agents propose may run")
set(CPACK_PACKAGE_DESCRIPTION "A Kafka stream processor that checks each proposed action against a formal
policy with two verifiers, and publishes a signed decision.")
set(CPACK_PACKAGE_DIRECTORY ${CMAKE_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION admin)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# `verifier` and `dev` run cvc5. `dev` runs redis-server too, which a node of `serve` can do without.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "cvc5, tzdata, ca-certificates, passwd")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS redis-server)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${packaging}/debian/postinst ${packaging}/debian/prerm ${packaging}/debian/postrm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
