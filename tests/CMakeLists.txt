# unit/    cmocka, on the library and its inner parts
# cli/     the program as users run it, judged by other people's tools
# corpus/  the same on real files; skipped unless OKSTRA2RDF_CORPUS is set
# package/ the installed tree and the Debian package; not with sanitizers, which nobody installs
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 REQUIRED COMPONENTS Interpreter)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_tests})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE okstra2rdf_objects PkgConfig::CMOCKA)
    add_test(NAME unit/${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

file(GLOB program_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} cli/test_*.py corpus/test_*.py)
if(NOT OKSTRA2RDF_SANITIZE)
    list(APPEND program_tests package/test_install.py)
endif()
foreach(source ${program_tests})
    string(REGEX REPLACE "\\.py$" "" name ${source})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B run.py ${source} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600
        ENVIRONMENT "OKSTRA2RDF=$<TARGET_FILE:okstra2rdf_cli>;OKSTRA2RDF_SANITIZE=${OKSTRA2RDF_SANITIZE}")
endforeach()

# These start first, or the run would end with one of them alone on the machine.
set_tests_properties(corpus/test_w3c corpus/test_interlis corpus/test_portable corpus/test_ready_versions
    cli/test_load cli/test_load_restarts cli/test_store_limits PROPERTIES COST 60)

# So that the compiler and the linter see the example too.
add_executable(count_objects ../examples/count_objects.c)
target_link_libraries(count_objects PRIVATE okstra2rdf)
