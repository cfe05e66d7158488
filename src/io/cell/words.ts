// What a column's name says about its contents, in the main European and East Asian languages.

/** Lower case without accents. */
export function plainLetters(text: string): string {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}

function wordsOf(name: string): string {
  const spaced = name.slice(0, 200).replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2");
  return (plainLetters(spaced).match(/\p{L}+|%/gu) ?? []).join(" ");
}

/** Matches any of the blank-separated patterns as a whole word; `_` is a blank inside a pattern. Chinese, Japanese and Korean are written without blanks, so their patterns match any part of a word. */
function anyWord(patterns: string): RegExp {
  const each = patterns.trim().split(/\s+/);
  const isPart = (pattern: string): boolean => /[\u3040-\ud7af]/.test(pattern);
  const words = each
    .filter((pattern) => !isPart(pattern))
    .join("|")
    .replaceAll("_", " ")
    .replaceAll("*", "\\p{L}*");
  return new RegExp([`(?:^| )(?:${words})(?= |$)`, ...each.filter(isPart).map(plainLetters)].join("|"), "u");
}

/** What a column holds, from the best choice for a series to the worst. */
export const ROLES = ["adjusted", "close", "price", "return", "unknown", "other-price", "other"] as const;
export type Role = (typeof ROLES)[number];

const DATE = anyWord(`date dates datetime time timestamp day month year period week datum data fecha dia jour
  zeit* tag periode dato pvm дата tradedate dtyyyymmdd yyyymmdd unix epoch tanggal tarikh ngay tarih
  caldt dlycaldt mthcaldt datadate trddt 日期 时间 時間 日付 年月日 日時 날짜 일자 일시`);
const TIME = anyWord(
  "time uhrzeit zeit heure hora ora tijd czas godzina время waktu 时间 時間 時刻 시간 시각",
);
const ADJUSTED =
  anyWord(`adj adjclose adjprice adjprc* closeadj adjusted angepasst* bereinigt* berichtigt* ajust* aggiust* rettific*
  aangepast* gecorrigeerd* justerad* justeret justert skorygowan* disesuaikan 調整 调整 复权 復權 還原 수정 조정`);
const UNADJUSTED =
  anyWord(`(?:un|non_|not_)adj* closeunadj unbereinigt* nicht_bereinigt* (?:non|no|nao|sin)_ajust*
  non_rettific* 不复权 未复权 未調整 調整前`);
const PREVIOUS =
  anyWord(`pre prev prevclose preclose previous prior yesterday vortag* vorherig* preceden* veille
  anterior vorige? poprzedni* foregaende sebelumnya 前收 昨收 前日 전일`);
const CLOSE =
  anyWord(`close closing closeprice schluss* cloture fermeture cierre chiusura slot slotkoers sluit*
  fechamento fecho zamkni* stangning* slut* lukk* paatos* kapanıs zaverec* zaviraci zaro закрыт* penutupan tutup clsprc
  終値 引値 收盘 收盤 종가`);
const LAST = anyWord(`last settle settlement nav zuletzt letzter dernier ultim[oa] laatste? ostatni* senaste
  последн* terakhir 最新价 净值 基準価額 現在値 현재가`);
const PRICE =
  anyWord(`prices? prc px value level rate mid *kurs *preis cours prix valeur precio cotizacion valor prezzo
  valore quotazione koers prijs preco cotacao cena pris цена harga dlyprc mthprc prccd prccm 价格 價格 価格 株価 가격 주가`);
const RETURN = anyWord(`returns? rets? logret* *rendite* rendements? rendiment[oi] rendimientos? rentabilidad
  retornos? zwrot* retx dlyretx? mthretx? dret[wn]d 收益率 報酬率 収益率 リターン 수익률`);
const OTHER_PRICE = anyWord(`open opening high low bid ask offer vwap average avg eroffnung*
  erster hoch* tief* ouv ouverture haut bas apertura abertura max min maxim[oa] minim[oa] massimo
  hoog* laag* opening* otwarci[ae] otevir* nyito najwyzszy najnizszy откр* макс* мин* pembukaan buka
  tertinggi terendah bidlo askhi openprc 开盘 開盤 最高 最低 均价 始値 高値 安値 시가 고가 저가`);
const OTHER =
  anyWord(`vol volumes? volumen volumi tickvol wolumen объем turnover umsatz stucke? omzet qty quantity quantita objem forgalom
  shares trades count number openint interest spread dividends? splits? coefficient factor gains caps? marketcap
  supply change chg var variation variacion variazione *anderung % flags? status id perubahan frekuensi 成交 涨跌 漲跌 换手 振幅 市值
  代码 代號 因子 出来高 売買 前日比 変化率 係数 コード 거래 변동 등락 대비 총액 코드`);

export function isDateName(name: string): boolean {
  return DATE.test(wordsOf(name));
}

export function isTimeName(name: string): boolean {
  return TIME.test(wordsOf(name));
}

// Polygon, Finnhub and others name the fields of a bar by their initials.
const INITIALS = new Map<string, Role>([
  ["o", "other-price"],
  ["h", "other-price"],
  ["l", "other-price"],
  ["c", "close"],
  ["v", "other"],
]);

function roleOf(name: string): Role {
  const words = wordsOf(name);
  // In a name as long as a sentence, the opening names the field and the rest is a footnote.
  if (/^(adj )?close( \S+){5}/.test(words)) return words.startsWith("adj") ? "adjusted" : "close";
  if (RETURN.test(words)) return /\b(index|idx)\b/.test(words) ? "price" : "return";
  if (OTHER.test(words)) return "other";
  if (OTHER_PRICE.test(words) || PREVIOUS.test(words)) return "other-price";
  if (UNADJUSTED.test(words)) return "price";
  if (ADJUSTED.test(words)) return "adjusted";
  if (CLOSE.test(words)) return "close";
  return LAST.test(words) || PRICE.test(words) ? "price" : "unknown";
}

/** The role of each name in a header. */
export function rolesOf(names: string[]): Role[] {
  const initials = names.map((name) => name.split(".").at(-1)!.toLowerCase());
  const usesInitials = [..."ohlc"].every((letter) => initials.includes(letter));
  return names.map((name, index) => (usesInitials && INITIALS.get(initials[index])) || roleOf(name));
}

/** Whether a name is a known word for a date or for a field of market data. */
export function isFamiliarName(name: string): boolean {
  return isDateName(name) || roleOf(name) !== "unknown";
}

/** Whether a name is a single word, and so names a field ("Price") rather than an asset ("Gold price"). */
export function isOneWord(name: string): boolean {
  return !wordsOf(name).includes(" ");
}

export type BarField = "open" | "high" | "low" | "close";

const BAR_FIELDS: Record<BarField, RegExp> = {
  open: anyWord(
    "o open opening openprice eroffnung* erster ouv ouverture apertura abertura otwarci[ae] otevir* nyito откр* pembukaan 开盘 開盤 始値 시가",
  ),
  high: anyWord(
    "h hi high highprice askhi hoch* haut max maxim[oa] massimo hoog* najwyzszy макс* tertinggi 最高 高値 고가",
  ),
  low: anyWord(
    "l lo low lowprice bidlo tief* bas min minim[oa] laag* najnizszy мин* terendah 最低 安値 저가",
  ),
  close: new RegExp(`${CLOSE.source}|${LAST.source}|${PRICE.source}|(?:^| )c$`, "u"),
};

/** The field of a price bar that a name gives, and the rest of the name, which tells one asset's bars from another's. */
export function barFieldOf(name: string): { field: BarField; rest: string } | undefined {
  const words = wordsOf(name);
  // A ticker such as LOW may stand beside the field, which then is the last such word.
  const found = (Object.keys(BAR_FIELDS) as BarField[]).filter((field) => BAR_FIELDS[field].test(words));
  const field =
    found.length > 1 && !PRICE.test(words)
      ? found.find((own) => BAR_FIELDS[own].test(words.split(" ").at(-1)!))
      : found[0];
  if (!field || PREVIOUS.test(words)) return undefined;
  return { field, rest: words.replace(BAR_FIELDS[field], "").replace(PRICE, "").trim() };
}
