# Each file commands/NAME.c defines `const struct command command_NAME`; commands.def lists them all.
file(GLOB commands CONFIGURE_DEPENDS commands/*.c)
list(TRANSFORM commands REPLACE ".*/(.*)\\.c$" "COMMAND(\\1)\n")
string(JOIN "" commands ${commands})
file(CONFIGURE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/commands.def CONTENT "${commands}")

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_executable(interlock ${sources})
expose_folder(interlock cli)
embed_files(interlock cli)
target_include_directories(interlock PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(interlock PRIVATE consumer)
