//! Comparing language tags as editions write them.

/// ISO 639-1 codes, each followed by its forms in ISO 639-2 that library catalogues use.
const CODES: &str = "af afr,am amh,ar ara,az aze,be bel,bg bul,bn ben,bo bod tib,br bre,bs bos,\
    ca cat,cs ces cze,cu chu,cy cym wel,da dan,de deu ger,el ell gre,en eng,eo epo,es spa,et est,\
    eu eus baq,fa fas per,fi fin,fo fao,fr fra fre,fy fry,ga gle,gd gla,gl glg,gu guj,gv glv,\
    he heb,hi hin,hr hrv,hu hun,hy hye arm,id ind,is isl ice,it ita,ja jpn,ka kat geo,kk kaz,\
    kn kan,ko kor,ku kur,kw cor,la lat,lb ltz,lt lit,lv lav,mi mri mao,mk mkd mac,ml mal,mn mon,\
    mr mar,ms msa may,mt mlt,my mya bur,ne nep,nl nld dut,nn nno,no nor nb nob,oc oci,pa pan,\
    pl pol,pt por,rm roh,ro ron rum,ru rus,sa san,se sme,sk slk slo,sl slv,sq sqi alb,sr srp,\
    sv swe,sw swa,ta tam,te tel,th tha,tl tgl,tr tur,uk ukr,ur urd,uz uzb,vi vie,yi yid,zh zho chi";

/// False for the tags that say "undetermined" or "several".
pub(super) fn names_a_language(tag: &str) -> bool {
    !matches!(primary_subtag(tag).as_str(), "" | "und" | "mul")
}

/// Whether two tags name one language, whatever its region or script: `en-GB` and `eng` do.
pub(super) fn is_same_language(one: &str, other: &str) -> bool {
    let (one, other) = (primary_subtag(one), primary_subtag(other));
    let has = |codes: &str, tag: &str| codes.split(' ').any(|code| code == tag);
    one == other || CODES.split(',').any(|codes| has(codes, &one) && has(codes, &other))
}

fn primary_subtag(tag: &str) -> String {
    tag.trim().split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase()
}
