/* This is the reader for INTERLIS transfers of versions 2.3 and 2.4. */
#ifndef READERS_XTF_XTF_H
#define READERS_XTF_XTF_H

#include "readers/common/data_set.h"
#include "xml/sniff.h"

bool xtf_recognises(const Sniff *sniff);
/* Reads one file to its end, and hands on its objects. The DataFile must live as long as the data set. */
bool xtf_read(DataSet *set, DataFile *file, Input *input);

#endif
