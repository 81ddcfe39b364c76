//! What the names in a header mean.
//!
//! Names are compared without case and accents. The lists have the usual names of corpora, and
//! those of English, German, French, Spanish, Portuguese, Italian, Dutch, the Scandinavian
//! languages, Finnish, Polish, Czech, Slovene, Hungarian, Greek and Russian.

use std::sync::LazyLock;

use hashbrown::HashMap;

use super::likeness::folded;

/// What a header says that its column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) enum Role {
    Source,
    Target,
    Word,
    /// A word that stands for others. It is the word of a list that has no better one.
    Lemma,
    Count,
    /// A count of something narrower, such as `CDcount` or `BNC_freq`.
    OtherCount,
    /// A number that grows with the count, such as a frequency per million.
    Measure,
    /// An id, a place, a tag or a note.
    Aside,
}

const SOURCE: &str = "source src input original orig originals historical historic hist variant \
    misspelling misspellings misspelled misspelt typo typos wrong incorrect error raw diplomatic \
    dipl unnormalized unnormalised nonstandard noisy ocr observed sic abbr abbreviation transcription \
    originalform originalschreibung originalwort quelle ausgangsform eingabe historisch historische \
    diplomatisch falsch fehler variante beleg transkription \
    originale origine ancien ancienne historique diplomatique faute fautif erreur \
    origen fuente antiguo antigua histórico histórica incorrecto incorrecta erróneo errata \
    origem fonte antigo antiga errado incorreto erro storico storica antico antica errato errore \
    sorgente origineel originele oorspronkelijk bron fout \
    ursprunglig historisk källa kilde alkuperäinen virhe oryginał oryginalna oryginalny źródło błąd \
    błędna původní zdroj chyba izvirnik izvirna eredeti hibás πρωτότυπο λάθος \
    оригинал исходное исходная исходный источник ошибка";
const TARGET: &str = "target tgt trg output normalized normalised normalization normalisation \
    norm modern modernized modernised modernization modernisation standard standardized \
    standardised correction corrections corrected correct corr gold replacement reg regularized \
    regularised regularization regularisation canonical expected expan expansion transliteration \
    normalisiert normalisierte normalisierung normalform modernisiert modernisierte modernisierung \
    moderne korrektur korrigiert korrekt richtig ziel zielform zielhypothese ausgabe neuhochdeutsch nhd \
    normalisé normalisée modernisé modernisée corrigé corrigée régularisé régularisée cible correcte \
    normalizado normalizada normalización modernizado modernizada modernización moderno moderna \
    corrección corregido corregida correcto correcta destino normalização modernização correção \
    corrigido correto correta alvo normalizzato normalizzata normalizzazione modernizzato \
    correzione corretto corretta destinazione genormaliseerd genormaliseerde normalisatie \
    gemoderniseerd correctie verbetering doel normaliserad normaliseret normalisert normalisering \
    rättelse rättning rettelse normalisoitu korjaus normalizacja znormalizowana poprawna poprawka \
    współczesna normalizace normalizovaný normalizovaná oprava moderní normalizirana sodobna \
    normalizált javított helyes διόρθωση σωστό норма нормализация нормализованное нормализованная \
    современное современная исправление правильно";
/// These are also common words, which may well stand in a first pair.
const PLAIN_SOURCE: &str = "old before from bad alt alte vorher von avant faux antes vecchio prima \
    oud oude gammal gammel fel vanha stara stary régi было";
const PLAIN_TARGET: &str = "new right after to good fixed neu neue nachher nach après nouveau \
    nouvelle nuevo nueva después novo nova depois nuovo nuova dopo nieuw nieuwe goed ny rätt uusi \
    nowa nowy új стало";
const WORD: &str = "word words form forms token tokens spelling spellings wordform term terms tok \
    ortho orth orthography surface wort wörter wortform schreibung schreibweise mot mots forme \
    graphie orthographe palabra palabras forma grafía palavra palavras parola parole woord woorden \
    vorm woordvorm ord ordform stavning orð sana słowo wyraz slovo tvar beseda oblika szó szóalak \
    λέξη слово словоформа форма";
const LEMMA: &str = "lemma lemmas lemmata type types headword entry item stichwort grundform \
    eintrag lemme lema лемма";
const COUNT: &str = "count counts cnt frequency frequencies freq frq occurrences occurences \
    freqcount wffreqcount wcount wordcount wordfreq anzahl häufigkeit haeufigkeit frequenz vorkommen \
    belege fréquence effectif nombre frecuencia recuento cantidad ocurrencias frequência contagem \
    ocorrências frequenza conteggio occorrenze frequentie aantal frekvens antal antall tíðni \
    frekvenssi määrä frekwencja częstość liczba frekvence četnost počet frekvenca pogostost \
    gyakoriság συχνότητα частота частотность количество";
const MEASURE: &str = "million mio ppm pmw ipm fpmw percent percentage pct prozent relative rel \
    relativ share proportion probability prob log lg ln zipf score weight gewicht";
const ASIDE: &str = "id ids uid idx index no nr num number nummer numéro número rank rang ranking \
    rango posto pořadí ранг номер year jahr année año ano anno jaar år rok év год date datum fecha \
    century page seite blatt folio fol página pagina sida strona страница line zeile ligne línea \
    riga regel verse vers chapter kapitel position place ort stelle lieu lugar location loc offset \
    start end file datei corpus korpus language lang sprache author pos upos xpos tag tags \
    wortart note notes comment comments kommentar anmerkung bemerkung length len länge distance \
    confidence cumulative cum dispersion range unnamed";
/// These only say more about another name, as in `absolute frequency` or `source text`.
const FILLERS: &str = "absolute abs total text string sentence of the";

static ROLES: LazyLock<HashMap<String, Name>> = LazyLock::new(|| {
    let lists = [
        (SOURCE, Role::Source, true),
        (TARGET, Role::Target, true),
        (PLAIN_SOURCE, Role::Source, false),
        (PLAIN_TARGET, Role::Target, false),
        (WORD, Role::Word, true),
        (LEMMA, Role::Lemma, true),
        (COUNT, Role::Count, true),
        (MEASURE, Role::Measure, true),
        (ASIDE, Role::Aside, true),
    ];
    let entries = lists.into_iter().flat_map(|(words, role, is_telling)| {
        words.split(' ').map(move |word| (folded(word).collect(), Name { role, is_telling }))
    });
    entries.collect()
});

/// A longer cell is a sentence.
const MOST_WORDS: usize = 5;
const MOST_BYTES: usize = 100;

/// A name that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formats) struct Name {
    pub(in crate::formats) role: Role,
    /// Whether it is rare outside headers, unlike `from` and `new`.
    pub(in crate::formats) is_telling: bool,
}

impl Name {
    pub(in crate::formats) fn of(cell: &str) -> Option<Self> {
        let telling = |role| Some(Self { role, is_telling: true });
        match cell {
            "n" | "N" | "f" | "F" => return Some(Self { role: Role::Count, is_telling: false }),
            "#" | "№" => return Some(Self { role: Role::Aside, is_telling: false }),
            _ if cell.len() > MOST_BYTES => return None,
            _ => {}
        }
        let words = words(cell);
        let is_filler = |word: &&String| FILLERS.split(' ').any(|filler| filler == *word);
        let names =
            Vec::from_iter(words.iter().filter(|word| !is_filler(word)).map(|w| ROLES.get(w)));
        let find = |roles: &[Role]| {
            let known = names.iter().flatten().filter(|name| roles.contains(&name.role));
            known.min_by_key(|name| !name.is_telling).map(|name| **name)
        };
        let (is_all_known, joined) = (names.iter().all(Option::is_some), words.concat());
        let side = find(&[Role::Source, Role::Target]).filter(|it| it.is_telling || is_all_known);
        let has_count = find(&[Role::Count]).is_some()
            || joined.contains("freq")
            || joined.ends_with("count") && cell.contains(char::is_uppercase);
        match ROLES.get(&joined) {
            Some(&name) => Some(name),
            None if words.len() > MOST_WORDS => None,
            None if find(&[Role::Aside]).is_some() => telling(Role::Aside),
            None if find(&[Role::Measure]).is_some() || cell.contains('%') => {
                telling(Role::Measure)
            }
            None if has_count && is_all_known && find(&[Role::Lemma]).is_none() => {
                telling(Role::Count)
            }
            None if has_count => telling(Role::OtherCount),
            None => side.or(find(&[Role::Lemma]).or(find(&[Role::Word])).filter(|_| is_all_known)),
        }
    }
}

/// The words of a name such as `origForm` or `Freq. per million`.
fn words(cell: &str) -> Vec<String> {
    let (mut spaced, mut follows_lower_case) = (String::new(), false);
    for letter in cell.chars() {
        spaced.extend((follows_lower_case && letter.is_uppercase()).then_some(' '));
        spaced.push(letter);
        follows_lower_case = letter.is_lowercase();
    }
    let spaced: String = folded(&spaced).collect();
    let words = spaced.split(|letter: char| !letter.is_alphabetic());
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
