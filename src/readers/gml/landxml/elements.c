/* Reads the attributes and numbers of LandXML's elements, by their local names. */
#include "base/number.h"
#include "readers/gml/landxml/document.h"

#include <math.h>

bool landxml_is(const Element *element, const char *name)
{
    return string_is(element->name->local, name);
}

Text landxml_attribute(const Element *element, const char *name)
{
    if (!element)
        return NO_TEXT;
    FOR_ATTRIBUTES(attribute, element)
        if (string_is(attribute->name->local, name))
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

double landxml_take_number(Text *text)
{
    double number;
    return text->length && number_parse(&number, text_take_word(text)) ? number : NAN;
}

double landxml_number(const Element *element, const char *name)
{
    const Text text = landxml_attribute(element, name);
    double number;
    return text.length && number_parse(&number, text) ? number : NAN;
}
