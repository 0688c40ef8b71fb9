/* What the start of an INTERLIS transfer says about its models. */
#ifndef READERS_XTF_HEAD_H
#define READERS_XTF_HEAD_H

#include "xml/xml.h"

typedef struct XtfHead {
    bool version_24;
    Strings models; /* those of the header, and of the objects in the first 64 KB */
} XtfHead;

bool xtf_is_transfer(const XmlRoot *root);
/* No models for what is no transfer. The input can still be read from its start. */
XtfHead xtf_head(Arena *arena, Input *input);
/* Adds the namespaces that the one model has for a transfer's models. */
void xtf_add_namespaces(Strings *namespaces, Arena *arena, const XtfHead *head);

#endif
