#include "data/format.h"
#include "data/gml.h"

static bool recognises(const Sniff *sniff)
{
    return sniff->xml.name;
}

static bool read_file(DataSet *set, DataFile *file, Input *input)
{
    return gml_read(set->gml, file, input);
}

const DataFormat data_format_gml = {recognises, read_file};
