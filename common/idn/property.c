#include "common/idn/property.h"

#include "common/base/text.h"

#include <string.h>
#include <unictype.h>

#define LAST_COMBINING_CLASS 254

/* In the order of enum idn_property. */
static const char *const property_words[] = {"gc", "sc", "ccc", "bc", "jt", "jg", "Dep", NULL};

/* Tables name a script by its ISO 15924 code, and libunistring by its long name. */
static const char script_codes[] =
    " "
    "Adlm=Adlam Aghb=Caucasian_Albanian Arab=Arabic Armi=Imperial_Aramaic Armn=Armenian "
    "Avst=Avestan Bali=Balinese Bamu=Bamum Bass=Bassa_Vah Batk=Batak Beng=Bengali Bhks=Bhaiksuki "
    "Bopo=Bopomofo Brah=Brahmi Brai=Braille Bugi=Buginese Buhd=Buhid Cakm=Chakma "
    "Cans=Canadian_Aboriginal Cari=Carian Cher=Cherokee Chrs=Chorasmian Copt=Coptic "
    "Cpmn=Cypro_Minoan Cprt=Cypriot Cyrl=Cyrillic Deva=Devanagari Diak=Dives_Akuru Dogr=Dogra "
    "Dsrt=Deseret Dupl=Duployan Egyp=Egyptian_Hieroglyphs Elba=Elbasan Elym=Elymaic "
    "Ethi=Ethiopic Geor=Georgian Glag=Glagolitic Gong=Gunjala_Gondi Gonm=Masaram_Gondi "
    "Goth=Gothic Gran=Grantha Grek=Greek Gujr=Gujarati Guru=Gurmukhi Hang=Hangul Hani=Han "
    "Hano=Hanunoo Hatr=Hatran Hebr=Hebrew Hira=Hiragana Hluw=Anatolian_Hieroglyphs "
    "Hmng=Pahawh_Hmong Hmnp=Nyiakeng_Puachue_Hmong Hung=Old_Hungarian Ital=Old_Italic "
    "Java=Javanese Kali=Kayah_Li Kana=Katakana Khar=Kharoshthi Khmr=Khmer Khoj=Khojki "
    "Kits=Khitan_Small_Script Knda=Kannada Kthi=Kaithi Lana=Tai_Tham Laoo=Lao Latn=Latin "
    "Lepc=Lepcha Limb=Limbu Lina=Linear_A Linb=Linear_B Lyci=Lycian Lydi=Lydian Mahj=Mahajani "
    "Maka=Makasar Mand=Mandaic Mani=Manichaean Marc=Marchen Medf=Medefaidrin Mend=Mende_Kikakui "
    "Merc=Meroitic_Cursive Mero=Meroitic_Hieroglyphs Mlym=Malayalam Mong=Mongolian Mroo=Mro "
    "Mtei=Meetei_Mayek Mult=Multani Mymr=Myanmar Nand=Nandinagari Narb=Old_North_Arabian "
    "Nbat=Nabataean Nkoo=Nko Nshu=Nushu Ogam=Ogham Olck=Ol_Chiki Orkh=Old_Turkic Orya=Oriya "
    "Osge=Osage Osma=Osmanya Ougr=Old_Uyghur Palm=Palmyrene Pauc=Pau_Cin_Hau Perm=Old_Permic "
    "Phag=Phags_Pa Phli=Inscriptional_Pahlavi Phlp=Psalter_Pahlavi Phnx=Phoenician Plrd=Miao "
    "Prti=Inscriptional_Parthian Rjng=Rejang Rohg=Hanifi_Rohingya Runr=Runic Samr=Samaritan "
    "Sarb=Old_South_Arabian Saur=Saurashtra Sgnw=SignWriting Shaw=Shavian Shrd=Sharada "
    "Sidd=Siddham Sind=Khudawadi Sinh=Sinhala Sogd=Sogdian Sogo=Old_Sogdian Sora=Sora_Sompeng "
    "Soyo=Soyombo Sund=Sundanese Sylo=Syloti_Nagri Syrc=Syriac Tagb=Tagbanwa Takr=Takri "
    "Tale=Tai_Le Talu=New_Tai_Lue Taml=Tamil Tang=Tangut Tavt=Tai_Viet Telu=Telugu Tfng=Tifinagh "
    "Tglg=Tagalog Thaa=Thaana Tibt=Tibetan Tirh=Tirhuta Tnsa=Tangsa Ugar=Ugaritic Vaii=Vai "
    "Vith=Vithkuqi Wara=Warang_Citi Wcho=Wancho Xpeo=Old_Persian Xsux=Cuneiform Yezi=Yezidi "
    "Yiii=Yi Zanb=Zanabazar_Square Zinh=Inherited Zyyy=Common ";

static const uc_script_t *find_script(struct arena *arena, const char *name)
{
    const char *row = strstr(script_codes, text_join(arena, " ", name, "="));
    if (row) {
        row = strchr(row, '=') + 1;
        name = arena_copy(arena, row, strcspn(row, " "));
    }
    return uc_script_byname(name);
}

/* The value as libunistring numbers it; or -1. */
static int64_t find_value(enum idn_property property, const char *name)
{
    int64_t number;
    switch (property) {
    case IDN_GENERAL_CATEGORY:
        number = uc_general_category_byname(name).bitmask;
        return number ? number : -1;
    case IDN_COMBINING_CLASS:
        if (text_parse_number(name, 0, LAST_COMBINING_CLASS, &number))
            return number;
        return uc_combining_class_byname(name);
    case IDN_BIDI_CLASS:
        return uc_bidi_class_byname(name);
    case IDN_JOINING_TYPE:
        return uc_joining_type_byname(name);
    case IDN_JOINING_GROUP:
        return uc_joining_group_byname(name);
    case IDN_DEPRECATED:
        return text_choice(name, (const char *const[]){"N", "Y", NULL});
    case IDN_SCRIPT:
        break;
    }
    return -1;
}

static bool read_value(struct idn_builder *builder, struct idn_node *class, const char *name)
{
    if (!text_is_word(name, "_", SIZE_MAX))
        return false;
    if (class->operand == IDN_SCRIPT) {
        const uc_script_t *script = find_script(builder->arena, name);
        class->name = script ? idn_builder_add_string(builder, script->name) : 0;
        return script;
    }
    int64_t value = find_value(class->operand, name);
    class->value = (uint32_t)value;
    return value >= 0;
}

struct idn_node idn_property_read(struct idn_builder *builder, const char *text)
{
    size_t length = strcspn(text, ":");
    int property = text_choice(arena_copy(builder->arena, text, length), property_words);
    struct idn_node class = {.kind = IDN_PROPERTY, .operand = (uint32_t)property};
    if (property < 0 || !text[length])
        idn_builder_fail(builder,
                         "the property %s is not supported; a class may use gc, sc, ccc, bc, jt, "
                         "jg and Dep, as in gc:Mn",
                         idn_builder_quote(builder, text));
    else if (!read_value(builder, &class, text + length + 1))
        idn_builder_fail(builder, "the property %s has no value %s", property_words[property],
                         idn_builder_quote(builder, text + length + 1));
    return class;
}

bool idn_property_has(const struct idn_table *table, const struct idn_node *class, uint32_t point)
{
    const uc_script_t *script;
    int value = (int)class->value;
    switch ((enum idn_property) class->operand) {
    case IDN_GENERAL_CATEGORY:
        return uc_is_general_category_withtable(point, class->value);
    case IDN_SCRIPT:
        script = uc_script(point);
        return script && text_equal(script->name, table->strings + class->name);
    case IDN_COMBINING_CLASS:
        return uc_combining_class(point) == value;
    case IDN_BIDI_CLASS:
        return uc_bidi_class(point) == value;
    case IDN_JOINING_TYPE:
        return uc_joining_type(point) == value;
    case IDN_JOINING_GROUP:
        return uc_joining_group(point) == value;
    case IDN_DEPRECATED:
        return uc_is_property_deprecated(point) == value;
    }
    return false;
}
