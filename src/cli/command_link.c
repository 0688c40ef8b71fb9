/* The command "link" writes links that follow from the data: along the network, by geometry, or by a
 * mapping. */
#include "cli/commands.h"

#include <inttypes.h>
#include <string.h>

static const FlagGroup link_flags = {
    "Links",
    (const Flag[]){
        {"from", 0, "CLASS", "nearest, spatial: the subjects' class, by IRI or local name"},
        {"to", 0, "CLASS", "nearest, spatial: the objects' class"},
        {"within", 0, "METRES", "nearest: no farther than this"},
        {"buffer", 0, "METRES", "spatial: widen features by this for intersects, within and contains"},
        {"mapping", 0, "MAPPING", "mapped: an SSSOM or RDF file, or a published mapping's name"},
        {0},
    }};

static const struct {
    const char *name;
    const char *flags; /* those of link_flags that this kind takes */
} kinds[] = {[O2R_LINK_NETWORK] = {"network", ""},
             [O2R_LINK_SPATIAL] = {"spatial", "from to buffer"},
             [O2R_LINK_NEAREST] = {"nearest", "from to within"},
             [O2R_LINK_MAPPED] = {"mapped", "mapping"}};

static bool choose_kind(o2r_link_kind *kind, Session *session)
{
    const Words words = session->arguments.operands;
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0] && words.count > 1; i++) {
        if (strcmp(words.items[0], kinds[i].name) != 0)
            continue;
        for (const Flag *flag = link_flags.flags; flag->name; flag++)
            if (flag_value(&session->arguments, flag->name) && !strstr(kinds[i].flags, flag->name))
                return session_fail(session, O2R_BAD_ARGUMENT, "link %s takes no --%s", kinds[i].name,
                                    flag->name);
        *kind = (o2r_link_kind)i;
        return true;
    }
    return session_fail(session, O2R_BAD_ARGUMENT, "link needs %s", session->arguments.command->operands);
}

static void run(Session *session)
{
    const Arguments *arguments = &session->arguments;
    const Words inputs = {arguments->operands.items + 1, arguments->operands.count - 1};
    o2r_link_options link = O2R_LINK_OPTIONS_INIT;
    if (!choose_kind(&link.kind, session))
        return;
    link.from = flag_value(arguments, "from");
    link.to = flag_value(arguments, "to");
    link.buffer = session_number(session, "buffer", 0, 0);
    link.limited = flag_value(arguments, "within");
    link.within = session_number(session, "within", 0, 0);
    link.mappings = flag_values(arguments, "mapping").items;
    link.mapping_count = flag_values(arguments, "mapping").count;
    if (session_open_sink(session, session_add_output(session, "output")) &&
        session_load_model_for(session, inputs))
        session_check(session, o2r_link(session->context, session->sink, session->model, &session->options,
                                        &link, inputs.items, inputs.count));
    if (session_finish_sink(session)) {
        const uint64_t triples = o2r_sink_count(session->sink);
        session_summarise(session, "%" PRIu64 " triple%s", triples, plural(triples));
    }
}

const Command command_link = {
    .name = "link",
    .operands = "network|spatial|nearest|mapped FILE...",
    .summary = "Write links that follow from the data.",
    .details = "  network  o2r:continuesInto, from a section to those that begin where it ends\n"
               "  spatial  geo:sfIntersects, sfWithin, sfContains, sfTouches, sfCrosses and sfOverlaps\n"
               "  nearest  o2r:nearest and the distance in metres; needs --from and --to\n"
               "  mapped   the types of another vocabulary; needs --mapping\n"
               "FILE is RDF or instance data. Give the files and options that convert got, so that the IRIs "
               "agree.",
    .minimum_operands = 1,
    .groups = {&link_flags, &schema_flags, &service_flags, &output_flags, &data_flags, &modelling_flags},
    .run = run,
};
