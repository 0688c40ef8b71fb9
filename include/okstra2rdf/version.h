/* The version that a program is compiled against. o2r_version gives the one that it runs with. Since 0.2. */
#ifndef OKSTRA2RDF_VERSION_H
#define OKSTRA2RDF_VERSION_H

#define O2R_VERSION_MAJOR 0
#define O2R_VERSION_MINOR 2
#define O2R_VERSION_PATCH 0
#define O2R_VERSION "0.2.0"

/* For use in #if. */
#define O2R_VERSION_AT_LEAST(major, minor)                                                                   \
    (O2R_VERSION_MAJOR > (major) || (O2R_VERSION_MAJOR == (major) && O2R_VERSION_MINOR >= (minor)))

#endif
