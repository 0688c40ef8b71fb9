/* This is the reader for ISO 10303-21: OKSTRA CTE, IFC, and any other exchange file of an EXPRESS schema. */
#ifndef READERS_STEP_STEP_H
#define READERS_STEP_STEP_H

#include "readers/common/data_set.h"
#include "xml/sniff.h"

bool step_recognises(const Sniff *sniff);
/* Reads one file to its end, and hands on its objects. The DataFile must live as long as the data set. */
bool step_read(DataSet *set, DataFile *file, Input *input);
/* Adds the namespaces of the schemas that the header names. */
void step_add_namespaces(Strings *namespaces, Arena *arena, const Sniff *sniff);

#endif
