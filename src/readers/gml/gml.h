/* The reader for GML of any application schema, OKSTRA 1.x and 2.x among them. */
#ifndef DATA_GML_H
#define DATA_GML_H

#include "data/data_set.h"

GmlReader *gml_reader_new(DataSet *set);
void gml_reader_free(GmlReader *reader);

bool gml_read(GmlReader *reader, DataFile *file, Input *input);
/* Hands on the geometries that waited for a later part, or for the CRS that the end of a file names. */
void gml_finish(GmlReader *reader);
/* After gml_finish: hands on a geometry that a property turned out to refer to, unless that was done before.
 */
void gml_deliver_referenced(GmlReader *reader, const DataFile *file, Text path, const IdRecord *record);

#endif
