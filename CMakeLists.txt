cmake_minimum_required(VERSION 3.20)
file(STRINGS include/okstra2rdf/version.h version_line REGEX "^#define O2R_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(okstra2rdf VERSION ${version} LANGUAGES C DESCRIPTION "Road data to Linked Data")

option(OKSTRA2RDF_WERROR "Make compiler warnings errors" OFF)
set(OKSTRA2RDF_SANITIZE "" CACHE STRING "Sanitizers for -fsanitize=, such as address,undefined")
include(CTest)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
add_compile_definitions(_GNU_SOURCE _FILE_OFFSET_BITS=64)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
if(OKSTRA2RDF_WERROR)
    add_compile_options(-Werror)
endif()
if(OKSTRA2RDF_SANITIZE)
    add_compile_options(-fsanitize=${OKSTRA2RDF_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${OKSTRA2RDF_SANITIZE})
endif()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
# The oldest versions that the tests have run with, which are those of Debian 12. Later ones are meant to work.
pkg_check_modules(DEPENDENCIES REQUIRED IMPORTED_TARGET
    libxml-2.0>=2.9.14
    raptor2>=2.0.15
    zlib>=1.2.13
    proj>=9.1
    uuid>=2.38
    libutf8proc>=2.6
    geos>=3.11
    libarchive>=3.6
    libcurl>=7.88
    redland>=1.0.17
    libmicrohttpd>=0.9.75
    libpcre2-8>=10.42
    gmp>=6.2
    nettle>=3.8
    sqlite3>=3.40
    liblz4>=1.9.4
)
# Snowball has no pkg-config file, and no version to ask for. 2.2 is the one tested.
find_library(STEMMER_LIBRARY stemmer REQUIRED)

include_directories(${PROJECT_BINARY_DIR}/generated)

# What src/base/embedded.h offers.
file(GLOB embedded_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
    mappings/*.tsv mappings/labels/*.tsv mappings/versions/*.tsv mappings/versions/*.csv queries/*.rq src/serve/web/*)
add_custom_command(OUTPUT generated/embedded_files.inc DEPENDS cmake/embed.cmake ${embedded_files} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${embedded_files}"
            -DOUTPUT=generated/embedded_files.inc -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)

# The objects serve the shared library, the program, and the tests that look inside.
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/[^/]*$")
add_library(okstra2rdf_objects OBJECT ${library_sources} generated/embedded_files.inc)
set_target_properties(okstra2rdf_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(okstra2rdf_objects PUBLIC include src)
target_link_libraries(okstra2rdf_objects PUBLIC PkgConfig::DEPENDENCIES ${STEMMER_LIBRARY} Threads::Threads m)
# An exception of GEOS passes through this file's callback.
set_source_files_properties(src/geometry/interruption.c PROPERTIES COMPILE_OPTIONS -fexceptions)

add_library(okstra2rdf SHARED)
target_link_libraries(okstra2rdf PRIVATE okstra2rdf_objects)
target_include_directories(okstra2rdf PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(okstra2rdf PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

# Inlining across files speeds up converting. The objects keep their plain code too, so that tests link quickly.
include(CheckIPOSupported)
check_ipo_supported(RESULT has_lto)
if(has_lto AND CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_BUILD_TYPE STREQUAL "Release")
    target_compile_options(okstra2rdf_objects PRIVATE -flto -ffat-lto-objects -fno-plt)
    target_link_options(okstra2rdf PRIVATE -flto=auto)
    target_link_options(okstra2rdf_objects INTERFACE $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:-fno-lto>)
endif()

# Linking the shared library proves that the program uses the public API alone.
file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(okstra2rdf_cli ${cli_sources})
target_include_directories(okstra2rdf_cli PRIVATE src)
target_link_libraries(okstra2rdf_cli PRIVATE okstra2rdf m)
set_target_properties(okstra2rdf_cli PROPERTIES OUTPUT_NAME okstra2rdf)

include(cmake/install.cmake)

if(BUILD_TESTING)
    add_subdirectory(tests)
    add_subdirectory(fuzz)
endif()
