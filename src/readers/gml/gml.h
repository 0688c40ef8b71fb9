/* This is the reader for GML of any application schema, OKSTRA 1.x and 2.x among them. */
#ifndef READERS_GML_GML_H
#define READERS_GML_GML_H

#include "readers/common/data_set.h"

/* Reads one file to its end, and hands on its objects. The DataFile must live as long as the data set. */
bool gml_read(DataSet *set, DataFile *file, Input *input);

#endif
