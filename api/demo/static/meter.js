// A made-up picture of a meter, so that photo reading can be tried with no meter at hand.

const LIT = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"];
const SEGMENTS = {
  a: [8, 0, 34, 8], b: [42, 6, 8, 38], c: [42, 48, 8, 38], d: [8, 84, 34, 8],
  e: [0, 48, 8, 38], f: [0, 6, 8, 38], g: [8, 42, 34, 8],
};

export function meterPhoto(reading, zone) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 800, height: 800 });
  const pen = canvas.getContext("2d");
  const panel = (colour, ...box) => {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.roundRect(...box);
    pen.fill();
  };
  panel("#8d8577", 0, 0, 800, 800, 0);
  panel("#e8e8e2", 90, 70, 620, 680, 30);
  panel("#33383b", 130, 210, 540, 190, 10);
  panel("#aebc9c", 142, 222, 516, 166, 4);
  panel("#c9c9c2", 130, 600, 540, 120, 10);
  pen.fillStyle = "#222";
  pen.font = "bold 30px sans-serif";
  pen.fillText("SAMPLE METER", 135, 160);
  pen.font = "bold 42px sans-serif";
  pen.fillText(zone, 152, 290);
  pen.font = "24px sans-serif";
  pen.fillText("kWh", 598, 378);
  pen.fillText("230 V    50 Hz", 135, 470);
  [...String(reading).padStart(6, "0")].forEach((digit, place) => {
    pen.setTransform(1, 0, -0.08, 1, 236 + place * 68, 256);
    for (const segment of LIT[digit]) panel("#1d221c", ...SEGMENTS[segment], 3);
  });
  return new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", 0.9));
}
