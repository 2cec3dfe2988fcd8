#include "tools/srrpadm/import/sheet/countries.h"

#include "common/base/country.h"
#include "common/base/text.h"
#include "tools/srrpadm/table_file/table_file.h"

#include <string.h>

/* Each name is in lower case, without its spaces and marks. */
static const char *const names[] = {
    " andorra=AD unitedarabemirates=AE uae=AE afghanistan=AF antiguaandbarbuda=AG anguilla=AI",
    " albania=AL armenia=AM angola=AO antarctica=AQ argentina=AR americansamoa=AS austria=AT",
    " australia=AU aruba=AW alandislands=AX ålandislands=AX azerbaijan=AZ",
    " bosniaandherzegovina=BA barbados=BB bangladesh=BD belgium=BE burkinafaso=BF bulgaria=BG",
    " bahrain=BH burundi=BI benin=BJ saintbarthelemy=BL saintbarthélemy=BL bermuda=BM brunei=BN",
    " bruneidarussalam=BN bolivia=BO caribbeannetherlands=BQ brazil=BR bahamas=BS bhutan=BT",
    " bouvetisland=BV botswana=BW belarus=BY belize=BZ canada=CA cocosislands=CC",
    " cocoskeelingislands=CC democraticrepublicofthecongo=CD drcongo=CD",
    " centralafricanrepublic=CF republicofthecongo=CG switzerland=CH ivorycoast=CI",
    " cotedivoire=CI côtedivoire=CI cookislands=CK chile=CL cameroon=CM china=CN colombia=CO",
    " costarica=CR cuba=CU capeverde=CV caboverde=CV curacao=CW curaçao=CW christmasisland=CX",
    " cyprus=CY czechia=CZ czechrepublic=CZ germany=DE deutschland=DE djibouti=DJ denmark=DK",
    " dominica=DM dominicanrepublic=DO algeria=DZ ecuador=EC estonia=EE egypt=EG",
    " westernsahara=EH eritrea=ER spain=ES ethiopia=ET finland=FI fiji=FJ falklandislands=FK",
    " micronesia=FM faroeislands=FO france=FR gabon=GA unitedkingdom=GB uk=GB greatbritain=GB",
    " england=GB scotland=GB wales=GB northernireland=GB grenada=GD georgia=GE frenchguiana=GF",
    " guernsey=GG ghana=GH gibraltar=GI greenland=GL gambia=GM guinea=GN guadeloupe=GP",
    " equatorialguinea=GQ greece=GR southgeorgiaandthesouthsandwichislands=GS guatemala=GT",
    " guam=GU guineabissau=GW guyana=GY hongkong=HK heardislandandmcdonaldislands=HM honduras=HN",
    " croatia=HR haiti=HT hungary=HU indonesia=ID ireland=IE israel=IL isleofman=IM india=IN",
    " britishindianoceanterritory=IO iraq=IQ iran=IR iceland=IS italy=IT jersey=JE jamaica=JM",
    " jordan=JO japan=JP kenya=KE kyrgyzstan=KG cambodia=KH kiribati=KI comoros=KM",
    " saintkittsandnevis=KN northkorea=KP southkorea=KR republicofkorea=KR korearepublicof=KR",
    " kuwait=KW caymanislands=KY kazakhstan=KZ laos=LA lebanon=LB saintlucia=LC liechtenstein=LI",
    " srilanka=LK liberia=LR lesotho=LS lithuania=LT luxembourg=LU latvia=LV libya=LY morocco=MA",
    " monaco=MC moldova=MD montenegro=ME saintmartin=MF madagascar=MG marshallislands=MH",
    " northmacedonia=MK mali=ML myanmar=MM mongolia=MN macao=MO macau=MO",
    " northernmarianaislands=MP martinique=MQ mauritania=MR montserrat=MS malta=MT mauritius=MU",
    " maldives=MV malawi=MW mexico=MX malaysia=MY mozambique=MZ namibia=NA newcaledonia=NC",
    " niger=NE norfolkisland=NF nigeria=NG nicaragua=NI netherlands=NL norway=NO nepal=NP",
    " nauru=NR niue=NU newzealand=NZ oman=OM panama=PA peru=PE frenchpolynesia=PF",
    " papuanewguinea=PG philippines=PH pakistan=PK poland=PL saintpierreandmiquelon=PM",
    " pitcairn=PN pitcairnislands=PN puertorico=PR palestine=PS portugal=PT palau=PW paraguay=PY",
    " qatar=QA reunion=RE réunion=RE romania=RO serbia=RS russia=RU russianfederation=RU",
    " rwanda=RW saudiarabia=SA solomonislands=SB seychelles=SC sudan=SD sweden=SE singapore=SG",
    " sainthelena=SH slovenia=SI svalbardandjanmayen=SJ slovakia=SK sierraleone=SL sanmarino=SM",
    " senegal=SN somalia=SO suriname=SR southsudan=SS saotomeandprincipe=ST elsalvador=SV",
    " sintmaarten=SX syria=SY eswatini=SZ swaziland=SZ turksandcaicosislands=TC chad=TD",
    " frenchsouthernterritories=TF togo=TG thailand=TH tajikistan=TJ tokelau=TK timorleste=TL",
    " easttimor=TL turkmenistan=TM tunisia=TN tonga=TO turkey=TR türkiye=TR trinidadandtobago=TT",
    " tuvalu=TV taiwan=TW tanzania=TZ ukraine=UA uganda=UG unitedstatesminoroutlyingislands=UM",
    " unitedstates=US unitedstatesofamerica=US usa=US us=US uruguay=UY uzbekistan=UZ",
    " vaticancity=VA holysee=VA saintvincentandthegrenadines=VC venezuela=VE",
    " britishvirginislands=VG usvirginislands=VI vietnam=VN vanuatu=VU wallisandfutuna=WF",
    " samoa=WS kosovo=XK yemen=YE mayotte=YT southafrica=ZA zambia=ZM zimbabwe=ZW",
};

const char *sheet_country_code(struct arena *arena, const char *text)
{
    if (!*text || country_is_known(text))
        return text;
    const char *key = table_heading_key(arena, text);
    if (text_starts(key, "the"))
        key += strlen("the");
    const char *entry = text_join(arena, " ", key, "=");
    for (size_t i = 0; i < COUNT(names); i++) {
        const char *found = strstr(names[i], entry);
        if (found)
            return arena_copy(arena, found + strlen(entry), 2);
    }
    return text;
}
