# One program per folder: tests/unit/AREA/*.c becomes unit_AREA. support/ is linked into all of them.
pkg_check_modules(check REQUIRED IMPORTED_TARGET check)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(unit_support STATIC ${support})
target_include_directories(unit_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(unit_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(unit_support PUBLIC consumer PkgConfig::check)

file(GLOB areas CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM areas CMakeLists.txt support)
foreach(area IN LISTS areas)
  file(GLOB sources CONFIGURE_DEPENDS ${area}/*.c)
  if(sources)
    add_executable(unit_${area} ${sources})
    target_link_libraries(unit_${area} PRIVATE unit_support)
    add_test(NAME ${area} COMMAND unit_${area})
  endif()
endforeach()
