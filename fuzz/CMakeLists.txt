# One program holds all targets. As scripts/fuzz builds it, it is libFuzzer's; otherwise it only replays files.
add_library(fuzz_targets OBJECT figures.c sparql.c store.c targets.c trial.c)
add_library(fuzz_mutator OBJECT mutator.c)
target_compile_definitions(fuzz_targets PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
target_link_libraries(fuzz_targets PRIVATE okstra2rdf_objects)
target_link_libraries(fuzz_mutator PRIVATE okstra2rdf_objects)

add_executable(fuzzer)
target_link_libraries(fuzzer PRIVATE fuzz_targets okstra2rdf_objects)
if(CMAKE_C_FLAGS MATCHES "-fsanitize=fuzzer-no-link")
    target_compile_definitions(okstra2rdf_objects PRIVATE FUZZING)
    target_link_libraries(fuzzer PRIVATE fuzz_mutator -fsanitize=fuzzer)
else()
    target_sources(fuzzer PRIVATE replay.c)
endif()

file(GLOB targets CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/seeds seeds/*)
foreach(target ${targets})
    file(GLOB seeds CONFIGURE_DEPENDS seeds/${target}/*)
    add_test(NAME fuzz/${target} COMMAND fuzzer --target=${target} ${seeds})
    set_tests_properties(fuzz/${target} PROPERTIES TIMEOUT 120)
endforeach()

# Links the objects that are there with the real libFuzzer, which spares a second build.
find_program(CLANG clang)
if(CLANG AND NOT OKSTRA2RDF_SANITIZE)
    add_test(NAME fuzz/link_libfuzzer COMMAND_EXPAND_LISTS
        COMMAND ${CLANG} -fsanitize=fuzzer -o libfuzzer $<TARGET_OBJECTS:fuzz_targets> $<TARGET_OBJECTS:fuzz_mutator>
                $<TARGET_OBJECTS:okstra2rdf_objects> ${DEPENDENCIES_LDFLAGS} ${STEMMER_LIBRARY})
    add_test(NAME fuzz/run_libfuzzer COMMAND ./libfuzzer --target=gml ${PROJECT_SOURCE_DIR}/examples/netz.xml)
    set_tests_properties(fuzz/link_libfuzzer PROPERTIES FIXTURES_SETUP libfuzzer)
    set_tests_properties(fuzz/run_libfuzzer PROPERTIES FIXTURES_REQUIRED libfuzzer)
endif()
