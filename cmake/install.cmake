# What `cmake --install` and `cpack` deliver.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Relative paths, so that the installed tree works wherever it is moved.
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH library_to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set_target_properties(okstra2rdf_cli PROPERTIES INSTALL_RPATH "$ORIGIN/${program_to_library}")
install(TARGETS okstra2rdf_cli)
install(TARGETS okstra2rdf EXPORT okstra2rdf INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/okstra2rdf TYPE INCLUDE)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/okstra2rdf)
install(EXPORT okstra2rdf FILE okstra2rdf-config.cmake NAMESPACE okstra2rdf:: DESTINATION ${package_folder})
write_basic_package_version_file(okstra2rdf-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/okstra2rdf-config-version.cmake DESTINATION ${package_folder})
configure_file(packaging/okstra2rdf.pc.in okstra2rdf.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/okstra2rdf.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

add_custom_command(OUTPUT okstra2rdf.1 DEPENDS okstra2rdf_cli packaging/make-manual.sh packaging/okstra2rdf.1.in VERBATIM
    COMMAND sh ${PROJECT_SOURCE_DIR}/packaging/make-manual.sh $<TARGET_FILE:okstra2rdf_cli> okstra2rdf.1)
add_custom_target(manual ALL DEPENDS okstra2rdf.1)
install(FILES ${PROJECT_BINARY_DIR}/okstra2rdf.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion.bash RENAME okstra2rdf DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(DIRECTORY examples mappings ontologies queries DESTINATION ${CMAKE_INSTALL_DATADIR}/okstra2rdf)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md LICENSE TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The okstra2rdf developers")
set(CPACK_PACKAGE_DESCRIPTION
    "Turns OKSTRA, CityGML, INTERLIS and IFC models into OWL and their data into\nRDF with GeoSPARQL geometry, and loads, queries and publishes it.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "dict-freedict-deu-nld, dict-freedict-deu-eng, virtuoso-opensource-7-bin")
include(CPack)
