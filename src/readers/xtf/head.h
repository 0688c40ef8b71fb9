/* Finds out which models an INTERLIS transfer uses, so that they can be loaded before it is read. */
#ifndef READERS_XTF_HEAD_H
#define READERS_XTF_HEAD_H

#include "xml/xml.h"

typedef struct XtfHead {
    bool version_24;
    Strings models;   /* those of the header, and of the objects in the first 64 KB */
    Strings versions; /* for each model, the one that the header gives, or NULL */
    Strings used;     /* the models of those objects alone */
} XtfHead;

bool xtf_is_transfer(const XmlRoot *root);
/* An input that is no transfer has no models. The input can still be read from its start afterwards. */
XtfHead xtf_head(Arena *arena, Input *input);
/* Adds the namespace under which each of the transfer's models appears in a Model. */
void xtf_add_namespaces(Strings *namespaces, Arena *arena, const XtfHead *head);

#endif
