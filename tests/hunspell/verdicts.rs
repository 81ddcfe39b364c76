//! One small dictionary for each directive. `compare.py` makes many more.

use phifst::Options;

use crate::support::{Folder, outputs};

/// Affixes, entries, forms that can be suggested, other right words, and wrong words.
const CASES: [[&str; 5]; 24] = [
    [
        "PFX R Y 1;PFX R 0 re .;PFX U N 1;PFX U 0 un .;SFX D Y 2;SFX D 0 ed [^y];SFX D y ied [^o]y",
        "lock/RUD;try/D;toy/D",
        "lock relock unlock locked relocked tried",
        "Tried TRIED tried. 1,5",
        "unlocked retry tryed toied tRied",
    ],
    [
        "FLAG long;SFX Aa Y 1;SFX Aa e able/BbUn e;SFX Bb Y 1;SFX Bb le ility le;PFX Un Y 1;PFX Un 0 un .",
        "use/Aa",
        "usable usability unusable unusability",
        "",
        "unuse usility",
    ],
    ["FLAG num;AF 1;AF 7,300;SFX 300 Y 1;SFX 300 0 s .", "cat/1;dog", "cats", "", "dogs"],
    ["SET UTF-8;FLAG UTF-8;SFX é Y 1;SFX é 0 ń .", "ko/é;to/è", "koń", "KOŃ", "toń"],
    [
        "CIRCUMFIX X;PFX G Y 1;PFX G 0 ge/X .;SFX T Y 1;SFX T en t/GX en",
        "sagen/T",
        "gesagt",
        "",
        "sagt gesagen",
    ],
    ["NEEDAFFIX N;SFX A Y 1;SFX A 0 a .", "cas/NA", "casa", "", "cas"],
    ["FULLSTRIP;SFX A Y 1;SFX A go went go", "go/A", "went", "", "gowent"],
    [
        "FORBIDDENWORD F;NOSUGGEST N;KEEPCASE K;SFX S Y 1;SFX S 0 s .",
        "ox/S;oxs/F;darn/NS;km/K;iPod/S;Rome",
        "ox km iPods Rome",
        "darn darns IPODS ROME",
        "oxs Km KM Ipod ipod rome",
    ],
    ["SET UTF-8;CHECKSHARPS", "Maß", "Maß", "MASS", "Mass"],
    ["SET UTF-8;LANG tr", "ılık;iyi", "ılık iyi", "ILIK İYİ İyi", "Iyi İlık"],
    ["SET UTF-8;IGNORE ́;ICONV 1;ICONV ’ '", "дом;o'er", "дом", "до́м o’er", "дым"],
    ["BREAK 2;BREAK +;BREAK ^-", "up;down", "up+down", "-up", "up-down up- up+dawn"],
    [
        "COMPOUNDFLAG C;COMPOUNDWORDMAX 3;CHECKCOMPOUNDDUP;CHECKCOMPOUNDCASE;SFX S Y 1;SFX S 0 s .",
        "sun/CS;day/CS;go/C;Tom/C",
        "sunday daysuns sundaysun Tomday",
        "SUNDAY",
        "sunsday sunsun sungo sundaysunday dayTom",
    ],
    [
        "COMPOUNDBEGIN B;COMPOUNDMIDDLE M;COMPOUNDEND E;COMPOUNDPERMITFLAG P;ONLYINCOMPOUND O;\
         SFX J Y 1;SFX J 0 s/BPO .",
        "amt/J;haus/ME;tor/E",
        "amtstor amtshaustor",
        "",
        "amts amttor haustor amtstorhaus",
    ],
    [
        "COMPOUNDFLAG C;CHECKCOMPOUNDTRIPLE;SIMPLIFIEDTRIPLE",
        "toll/C;lager/C",
        "tollager lagertoll",
        "",
        "tolllager",
    ],
    [
        "COMPOUNDFLAG C;COMPOUNDMIN 1;CHECKCOMPOUNDPATTERN 2;CHECKCOMPOUNDPATTERN a i e;\
         CHECKCOMPOUNDPATTERN /X /X",
        "maha/C;indra/C;ram/CX;sit/CX",
        "mahendra maharam",
        "",
        "mahaindra ramsit",
    ],
    ["COMPOUNDFLAG C;CHECKCOMPOUNDREP;REP 1;REP k c", "kar/C;pet/C;carpet", "petkar", "", "karpet"],
    ["COMPOUNDFLAG C", "ice/C;cream/C;ice cream", "creamice", "", "icecream"],
    ["COMPOUNDFLAG C;FORCEUCASE U", "main/C;street/CU", "Mainstreet streetmain", "", "mainstreet"],
    [
        "COMPOUNDMIN 1;ONLYINCOMPOUND O;COMPOUNDRULE 1;COMPOUNDRULE n*mt?;SFX S Y 1;SFX S 0 s .",
        "x/n;v/m;th/tOS",
        "xv xxvth vths",
        "",
        "xx th xth vx",
    ],
    [
        "COMPLEXPREFIXES;PFX A Y 1;PFX A 0 wa .;PFX B Y 1;PFX B 0 li/A .;SFX C Y 1;SFX C a o a",
        "soma/BC",
        "lisoma walisoma walisomo",
        "",
        "wasoma liwasoma",
    ],
    ["WARN W;FORBIDWARN", "calender/W;calendar", "calendar", "", "calender"],
    [
        "LANG hu;COMPOUNDFLAG Y;COMPOUNDMIN 2;COMPOUNDWORDMAX 2;COMPOUNDSYLLABLE 4 aeiou",
        "fa/Y;alma/Y;kert/Y;iskola/Y",
        "almafakert iskolaalma",
        "",
        "almafaiskola",
    ],
    [
        "SET UTF-8;ICONV 1;ICONV ’ ';PFX L Y 1;PFX L 0 l' [aeiouhA];PFX Q Y 1;PFX Q 0 qu' .",
        "homme/L;femme/L;il/Q;Afrique/L",
        "l'homme qu'il l'Afrique",
        "l’homme L'HOMME L'AFRIQUE Qu’il",
        "l'femme l'il l'afrique",
    ],
];

#[test]
fn each_directive_decides_verdicts() {
    for [affixes, words, forms, right, wrong] in CASES {
        let all = format!("{forms} {right} {wrong}").replace(' ', "\n");
        let outcome = Folder::with(affixes, words).run("check xx_XX --words", &all);
        assert_eq!(
            outcome.out.trim_end().replace('\n', " "),
            wrong,
            "{affixes}: {}",
            outcome.errors
        );
    }
}

#[test]
fn the_search_finds_every_form_and_no_wrong_word() {
    let options = Options::new().k(50).beam(f64::INFINITY).max_cost(36.0);
    for [affixes, words, forms, _, wrong] in CASES {
        let model = Folder::with(affixes, words).model().unwrap();
        let finds = |word: &str| outputs(&model, word, &options).iter().any(|found| found == word);
        forms.split(' ').for_each(|form| assert!(finds(form), "{affixes}: {form}"));
        wrong.split(' ').for_each(|word| assert!(!finds(word), "{affixes}: {word}"));
    }
}

#[test]
fn files_are_read_in_their_declared_encodings() {
    let cases: [(&str, &[u8], &str); 4] = [
        ("", b"caf\xe9", "café"),
        ("SET ISO8859-2", b"\xbf\xf3\xb3w", "żółw"),
        ("SET KOI8-R", b"\xc4\xcf\xcd", "дом"),
        ("\u{feff}SET microsoft-cp1251\r", b"\xe4\xee\xec\r", "дом"),
    ];
    for (affixes, bytes, word) in cases {
        let folder = Folder::with(affixes, "");
        folder.write("xx_XX.dic", [b"1\n", bytes, b"\n"].concat());
        assert_eq!(outputs(&folder.model().unwrap(), word, &Options::new()), [word]);
    }
}
