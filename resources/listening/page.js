"use strict";
const test = JSON.parse(document.getElementById("test").textContent);
const LETTERS = "ABCDEFGHI";
const audio = new Audio();
const addresses = new Map();
let sheet, turns, now, gap;

const byId = (id) => document.getElementById(id);

// Text is only ever set as text, never as markup.
function make(tag, parent, className = "", text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function show(page) {
  for (const id of ["welcome", "trial", "pause", "end"]) byId(id).hidden = id !== page;
  byId("save-part").hidden = page !== "trial" || !sheet.answers.length;
}

function complain(message) {
  byId("problem").textContent = message;
  byId("problem").hidden = !message;
}

// The order is the same as in the desktop program.

function hash(text) {
  let value = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(text)) value = Math.imul(value ^ byte, 0x01000193);
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

function turnsOf(listener) {
  const draw = (...names) => hash([test.seed, listener, ...names].join("|"));
  const left = [...test.trials].sort(
    (a, b) => b.is_practice - a.is_practice || draw(a.id) - draw(b.id),
  );
  const made = [];
  while (left.length) {
    const heard = made.length ? made[made.length - 1].stimuli : [];
    const fits = (own) =>
      own.is_practice === left[0].is_practice && !own.stimuli.some((id) => heard.includes(id));
    const [trial] = left.splice(Math.max(left.findIndex(fits), 0), 1);
    const stimuli = [...trial.stimuli];
    if (!trial.is_ordered) stimuli.sort((a, b) => draw(trial.id, a) - draw(trial.id, b));
    made.push({ ...trial, stimuli });
  }
  return made;
}

// Keeping the answers

const keyOf = (listener) => `listening ${test.sheet.test} ${listener}`;

function recall(listener) {
  try {
    const kept = JSON.parse(localStorage.getItem(keyOf(listener)));
    return Array.isArray(kept.answers) ? kept : null;
  } catch {
    return null;
  }
}

function keep() {
  try {
    localStorage.setItem(keyOf(sheet.listener), JSON.stringify(sheet));
  } catch {
    complain("This browser cannot keep your answers. Do not close the page before you save them.");
    window.onbeforeunload = (event) => event.preventDefault();
  }
}

function save() {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([JSON.stringify(sheet)], { type: "application/json" }));
  link.download = `answers-${sheet.id}.json`;
  link.click();
}

function begin(event) {
  event.preventDefault();
  const listener = byId("name").value.trim().split(/\s+/).join(" ").normalize("NFC");
  if (!listener) return;
  const bytes = crypto.getRandomValues(new Uint8Array(8));
  const id = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const started = new Date().toISOString().replace(/\.\d+/, "");
  sheet = recall(listener) ?? { ...test.sheet, id, listener, started, answers: [] };
  turns = turnsOf(listener);
  keep();
  present();
}

// Sound

function addressOf(id) {
  if (!addresses.has(id)) {
    const bytes = Uint8Array.from(atob(test.sounds[id]), (letter) => letter.charCodeAt(0));
    addresses.set(id, URL.createObjectURL(new Blob([bytes], { type: "audio/wav" })));
  }
  return addresses.get(id);
}

function stop() {
  clearTimeout(gap);
  audio.onended = null;
  audio.pause();
  if (now) now.playing = null;
}

function play([version, ...later]) {
  stop();
  now.playing = version;
  now.plays += 1;
  audio.src = addressOf(now.turn.stimuli[version]);
  audio.onended = () => {
    now.heard.add(version);
    now.playing = null;
    if (later.length) gap = setTimeout(play, test.gap_ms, later);
    refresh();
  };
  audio.play().catch((error) => {
    // One that was cut short, or that the browser would not start unasked, can be played again.
    if (error.name === "NotSupportedError") complain("This browser cannot play the sounds.");
    if (error.name === "AbortError" || !now) return;
    now.playing = null;
    refresh();
  });
  refresh();
}

const playAll = () => play([...now.turn.stimuli.keys()]);

// A trial

function present() {
  const done = sheet.answers.length;
  const practice = turns.filter((own) => own.is_practice).length;
  const turn = turns[done];
  Object.assign(byId("progress"), { max: turns.length, value: done });
  byId("place").textContent = !turn ? ""
    : turn.is_practice ? `Practice ${done + 1} of ${practice}`
    : `${done - practice + 1} of ${turns.length - practice}`;
  show(turn ? "trial" : "end");
  if (!turn) return byId("save").focus();
  const choices = turn.rows.map(() => null);
  now = { turn, choices, heard: new Set(), plays: 0, row: 0, began: performance.now() };
  byId("text").textContent = turn.text;
  byId("heading").textContent = turn.heading;
  layOut(turn);
  goToRow(0);
  playAll();
}

function layOut(turn) {
  byId("players").replaceChildren();
  byId("rows").replaceChildren();
  const lines = turn.stimuli.map((_, version) =>
    turn.rows.some((row) => row.version === version) ? make("div", byId("rows"), "line") : null,
  );
  now.players = lines.map((line, version) => {
    const button = make("button", line ?? byId("players"), "player");
    button.onclick = (event) => {
      play([version]);
      if (event.detail) goToRow(now.row); // after a click, Enter still goes on
    };
    return button;
  });
  now.rows = turn.rows.map((row, index) => {
    const line = lines[row.version];
    const group = make("div", line ?? make("div", byId("rows"), "line"), line ? "row beside" : "row");
    group.tabIndex = 0;
    group.setAttribute("role", "radiogroup");
    group.setAttribute("aria-label", row.prompt);
    group.addEventListener("focusin", () => now && (now.row = index));
    if (!line) make("h2", group, "", row.prompt);
    const options = make("div", group, row.is_scale ? "options scale" : "options");
    row.options.forEach((option, choice) => {
      const button = make("button", options);
      button.id = `option-${index}-${choice}`;
      button.tabIndex = -1;
      button.setAttribute("role", "radio");
      make("span", button, "", option);
      if (!row.is_rank) make("kbd", button, "", choice < 9 ? choice + 1 : "\u00a0").ariaHidden = "true";
      button.onclick = () => choose(index, choice, true);
    });
    return group;
  });
}

function goToRow(index) {
  now.row = Math.min(Math.max(index, 0), now.rows.length - 1);
  now.rows[now.row].focus();
}

function choose(index, choice, movesOn) {
  const rows = now.turn.rows;
  if (choice < 0 || choice >= rows[index].options.length) return;
  if (rows[index].is_rank) {
    now.choices = now.choices.map((own, at) => (rows[at].is_rank && own === choice ? null : own));
  }
  now.choices[index] = choice;
  now.rows[index].setAttribute("aria-activedescendant", `option-${index}-${choice}`);
  goToRow(index + movesOn);
  refresh();
}

// The arrows pass over ranks that other versions have, so as not to take them away.
function step(by) {
  const rows = now.turn.rows;
  const isTaken = (choice) =>
    rows[now.row].is_rank && now.choices.some((own, at) => rows[at].is_rank && own === choice);
  let choice = (now.choices[now.row] ?? (by > 0 ? -1 : rows[now.row].options.length)) + by;
  while (isTaken(choice)) choice += by;
  choose(now.row, choice, false);
}

function wanted() {
  const unheard = [...now.turn.stimuli.keys()].filter((version) => !now.heard.has(version));
  const names = now.players.length > 1 ? unheard.map((own) => LETTERS[own]).join(", ") : "it";
  if (unheard.length) return `Listen to ${names} to the end.`;
  if (!now.choices.includes(null)) return "";
  return now.choices.length > 1 ? "Choose in every row." : "Choose an answer.";
}

function refresh() {
  now.players.forEach((button, version) => {
    const name = now.players.length > 1 ? ` ${LETTERS[version]}` : "";
    button.textContent = (now.playing === version ? "Playing" : "Play") + name;
    button.classList.toggle("playing", now.playing === version);
  });
  now.rows.forEach((group, index) =>
    group.querySelectorAll("button").forEach((button, choice) =>
      button.setAttribute("aria-checked", now.choices[index] === choice),
    ),
  );
  byId("wanted").textContent = wanted();
  byId("next").setAttribute("aria-disabled", Boolean(wanted()));
}

function next() {
  if (!now || wanted()) return;
  stop();
  const { turn, choices, plays, began } = now;
  now = null;
  const kept = recall(sheet.listener);
  if (kept?.id === sheet.id && kept.answers.length > sheet.answers.length) {
    sheet = kept; // the same listener has gone further in another tab
    return present();
  }
  const time_s = Math.round((performance.now() - began) / 10) / 100;
  sheet.answers.push({ trial: turn.id, stimuli: turn.stimuli, choices, plays, time_s });
  keep();
  if (!turn.is_practice || turns[sheet.answers.length].is_practice) return present();
  byId("place").textContent = "";
  show("pause");
  byId("go").focus();
}

function press(event) {
  if (event.repeat && event.key === "Enter") return event.preventDefault();
  if (!now || event.ctrlKey || event.metaKey || event.altKey) return;
  const isOnButton = event.target.matches("button:not([role=radio])");
  const version = event.key.length === 1 ? LETTERS.indexOf(event.key.toUpperCase()) : -1;
  const act = {
    " ": isOnButton ? null : playAll,
    Enter: isOnButton ? null : next,
    Escape: () => (stop(), refresh()),
    ArrowUp: () => goToRow(now.row - 1),
    ArrowDown: () => goToRow(now.row + 1),
    ArrowLeft: () => step(-1),
    ArrowRight: () => step(1),
  }[event.key];
  if (act) act();
  else if (/^[1-9]$/.test(event.key)) choose(now.row, event.key - 1, true);
  else if (version >= 0 && version < now.players.length) play([version]);
  else return;
  event.preventDefault();
}

document.title = byId("title").textContent = test.title;
byId("instructions").textContent = test.instructions;
byId("keys").textContent = test.keys;
byId("name").maxLength = test.most_letters;
byId("welcome").onsubmit = begin;
byId("next").onclick = next;
byId("go").onclick = present;
byId("save").onclick = byId("save-part").onclick = save;
document.addEventListener("keydown", press);
show("welcome");
byId("name").focus();
